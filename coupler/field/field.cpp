#include "coupler/field/field.hpp"

namespace twoscale::field {
namespace {

/// Gauss and Hermite's, for the mean direction and √3 standard deviations to either side.
constexpr std::array weights{4.0 / 6, 1.0 / 6, 1.0 / 6};

constexpr int usual_passes = 3;
constexpr int most_passes = 16;
/// The passes end when no inflow moves by more than this share of the wind, or sooner than usual by a quarter of it.
constexpr double settled = 4e-3;

double mean_of(const std::array<double, 3>& values) {
    return values[0] + weights[1] * (values[1] + values[2] - 2 * values[0]);
}

/// Three directions cannot follow a narrow wake far downstream, so part of the spread widens each wake instead.
Spread spread_of(double deviation) {
    const double followed = std::sqrt(0.7) * deviation;
    return {static_cast<float>(std::numbers::sqrt3 * followed),
            static_cast<float>(std::sqrt(square(deviation) - square(followed)))};
}

std::vector<Point> points_of(const std::vector<FieldTurbine>& turbines) {
    std::vector<Point> points;
    for (const FieldTurbine& turbine : turbines) {
        points.push_back(turbine.point);
        points.back().area = square(turbine.type->diameter);
    }
    return points;
}

}  // namespace

Field::Field(const std::vector<FieldTurbine>& turbines, double spread, const Constants& constants)
    : constants_(constants),
      spread_(spread_of(spread * degree)),
      far_(points_of(turbines)),

      inflows_(turbines.size()),
      thrusts_(turbines.size()),
      states_(turbines.size()) {
    for (const FieldTurbine& turbine : turbines) {
        types_.push_back(turbine.type);
        adjustment_numbers_.push_back(turbine.adjustment);
    }
}

void Field::shape_wake(std::size_t turbine, const Air& air, double inflow, double stirring) {
    const Curves& type = *types_[turbine];
    const double wind = std::max(undisturbed_[turbine].wind, 1.0);
    const double ct = std::max(type.ct(inflow * undisturbed_[turbine].to_curve), 0.1);
    // The stream tube's expansion has no bound as C_T nears 1, where real wakes turn turbulent instead.
    const double far_wake = std::sqrt(1 - std::min(ct, 0.9));
    const double turbulence = std::clamp(air.turbulence_at(type.hub_height) / wind, 0.01, 0.5);
    const double ambient = constants_.growth * turbulence;
    const double stable = square(std::max(air.stability, 0.0) * type.hub_height);
    const double unstable = std::max(-air.stability, 0.0) * type.hub_height;
    const double upward = (1 + stable) / (1 + (1 + constants_.suppression) * stable);
    const double slowed = square(1 - inflow / wind);
    const double depth = std::min(constants_.mixed_tips * (type.hub_height + type.diameter / 2), constants_.deepest) *
                         std::sqrt(std::sqrt(upward * turbulence / 0.06)) *
                         (1 + constants_.convection * unstable / (1 + unstable)) *
                         (1 + constants_.deepening * slowed / (slowed + square(constants_.half_deepened)));
    Sources& sources = far_.turbines().sources;
    const auto set = [&, slot = far_.turbines().slot(turbine)](Property property, double value) {
        sources[property][slot] = static_cast<float>(value);
    };
    const double turn = undisturbed_[turbine].turn;
    const Vec2 heading = turn == 0 ? air.heading : rotated(air.heading, turn);
    set(HeadingEast, heading.x);
    set(HeadingNorth, heading.y);
    set(Diameter, type.diameter);
    set(HubHeight, type.hub_height);
    set(Thrust, ct);
    set(FirstWidth, constants_.width * type.diameter * std::sqrt((1 + far_wake) / (2 * far_wake)));
    set(Growth, ambient);
    set(AddedGrowth,
        std::sqrt(square(ambient) + square(constants_.stirring) * stirring / (constants_.half_stirred + stirring)) -
            ambient);
    set(Rise, constants_.rise * upward);
    set(Lid, 2 * pi / square(depth));
    set(Damping, flow::Column().damping / wind + 2 * square(air.friction / wind) / std::max(depth, air.depth));
    set(Turning, air.coriolis / wind);
}

inline void Field::set_inflow(std::size_t turbine, std::size_t direction, double inflow) {
    const Curves& type = *types_[turbine];
    const double wind = inflows_[turbine][direction] = undisturbed_[turbine].wind > 0 ? std::max(inflow, 0.0) : 0;
    const double ct = thrusts_[turbine][direction] = type.ct(wind * undisturbed_[turbine].to_curve);
    strengths_[direction][far_.turbines().slot(turbine)] =
        static_cast<float>(wind * ct * square(type.diameter) * carried_[turbine]);
}

void Field::prepare(std::span<const Air> airs, const float* tables, std::vector<Undisturbed> undisturbed,
                    bool scalable) {
    undisturbed_ = std::move(undisturbed);
    Level& level = far_.turbines();
    double most_turn = 0;
    for (const Undisturbed& own : undisturbed_) most_turn = std::max(most_turn, std::abs(own.turn));
    const auto reach = static_cast<float>(blur() + std::min(most_turn, 1.0) / 3);
    level.arrange(airs, reach);
    const std::size_t count = types_.size();
    for (std::vector<float>& rows : near_rows_) rows.resize(level.upwind().values());
    smoothed_rows_.resize(scalable ? level.upwind().values() : 0);
    stirring_row_.resize(count + lanes);
    running_.assign(count + lanes, 0);
    for (std::vector<float>& strengths : strengths_) strengths.assign(count + lanes, 0);
    carried_.assign(count, 1);

    // Each wake takes its shape from the near wakes that its turbine stands in, so this goes down the wind.
    for (const std::size_t turbine : level.downwind()) {
        const Curves& type = *types_[turbine];
        const std::size_t slot = level.slot(turbine);
        // A mean over the rotor is taken as one with the Gaussian that has the disc's variance.
        const auto variance = static_cast<float>(square(type.diameter) / 16);
        const Target rotor{level.sources[East][slot], level.sources[North][slot], static_cast<float>(type.hub_height),
                           variance, variance};
        double stirring = 0;
        level.upwind().for_runs(slot, [&](Run run, std::size_t place) {
            wake_rows(level.sources, run, rotor, level.range(), spread_, static_cast<float>(constants_.smoothing),
                      {{&near_rows_[0][place], &near_rows_[1][place], &near_rows_[2][place]},
                       scalable ? &smoothed_rows_[place] : nullptr,
                       stirring_row_.data()});
            stirring += weighted_sum(stirring_row_.data(), &running_[run.first], run.count);
        });
        for (std::size_t n = 0; n < directions; ++n)
            set_inflow(turbine, n, undisturbed_[turbine].wind - level.upwind().sum(slot, near_rows_[n], strengths_[n]));
        states_[turbine].in_wakes = mean_of(inflows_[turbine]);
        running_[slot] = mean_of(thrusts_[turbine]) > 0 ? 1 : 0;
        shape_wake(turbine, airs[level.points()[turbine].air], states_[turbine].in_wakes, stirring);
    }
    first_strengths_ = strengths_;
    far_.prepare(airs, tables, blur(), reach);
}

/// A wake is a loss of head, so it shrinks where the pressure speeds the wind up, and deepens where that slows it. No
/// scale turns it into a gain.
double Field::sweep(std::span<const Adjustment> adjustments, double step) {
    const Level& level = far_.turbines();
    const FarField::Slowdowns& far = far_.apply(mean_strengths_, mean_carried_);
    double change = 0;
    for (const std::size_t turbine : level.downwind()) {
        const double wind = undisturbed_[turbine].wind;
        if (!(wind > 0)) continue;
        const std::size_t slot = level.slot(turbine);
        const auto [scale, taken] = adjustments[adjustment_numbers_[turbine]];
        float& pressure = far_slowdowns_.pressure[turbine];
        float& far_wakes = far_slowdowns_.wakes[turbine];
        pressure += static_cast<float>(step * (scale * far.pressure[turbine] + taken * wind - pressure));
        far_wakes += static_cast<float>(step * (scale * far.wakes[turbine] - far_wakes));
        carried_[turbine] = square(std::clamp(1 - pressure / wind, 0.5, 1.5));
        const double deepened = 1 / carried_[turbine];
        const double smooth =
            far_wakes + (scale == 1 ? 0 : (scale - 1) * level.upwind().sum(slot, smoothed_rows_, mean_carried_));
        const double before = mean_of(inflows_[turbine]);
        for (std::size_t n = 0; n < directions; ++n)
            set_inflow(turbine, n,
                       wind - pressure -
                           std::max(smooth + level.upwind().sum(slot, near_rows_[n], strengths_[n]), 0.0) * deepened);
        take_means(turbine);
        change = std::max(change, std::abs(mean_of(inflows_[turbine]) - before) / wind);
    }
    return change;
}

void Field::take_means(std::size_t turbine) {
    const std::size_t slot = far_.turbines().slot(turbine);
    const double carried = mean_of({strengths_[0][slot], strengths_[1][slot], strengths_[2][slot]});
    mean_carried_[slot] = static_cast<float>(carried);
    mean_strengths_[slot] = static_cast<float>(carried / carried_[turbine]);
}

const std::vector<TurbineState>& Field::solve(std::span<const Adjustment> adjustments) {
    const std::size_t count = types_.size();
    carried_.assign(count, 1);
    far_slowdowns_.pressure.assign(count, 0);
    far_slowdowns_.wakes.assign(count, 0);
    mean_strengths_.assign(count + lanes, 0);
    mean_carried_.assign(count + lanes, 0);
    strengths_ = first_strengths_;
    for (std::size_t turbine = 0; turbine < count; ++turbine) {
        inflows_[turbine].fill(states_[turbine].in_wakes);
        take_means(turbine);
    }
    // The far field lags a pass behind, and would overshoot in a large farm if it were taken whole.
    for (int pass = 1; pass <= most_passes; ++pass) {
        if (sweep(adjustments, pass <= usual_passes ? 0.85 : 0.5) < (pass < usual_passes ? settled / 4 : settled))
            break;
    }
    for (std::size_t turbine = 0; turbine < count; ++turbine) {
        const Curves& type = *types_[turbine];
        TurbineState& state =
            states_[turbine] = {.pressure = far_slowdowns_.pressure[turbine], .in_wakes = states_[turbine].in_wakes};
        for (std::size_t n = 0; n < directions; ++n) {
            const double inflow = inflows_[turbine][n];
            state.power += weights.at(n) * type.power(inflow * undisturbed_[turbine].to_curve);
            state.thrust += weights.at(n) * thrusts_[turbine][n] * square(inflow);
            state.cubes += weights.at(n) * cube(inflow);
        }
        state.inflow = mean_of(inflows_[turbine]);
    }
    return states_;
}

std::vector<float> Field::by_group(std::size_t count, std::size_t groups) const {
    const Level& level = far_.turbines();
    std::vector<float> sums = far_.by_group(count, groups);
    for (std::size_t turbine = 0; turbine < count; ++turbine) {
        for (std::size_t n = 0; n < directions; ++n)
            add_by_group(level, level.upwind(), level.slot(turbine), near_rows_[n], strengths_[n],
                         static_cast<float>(weights.at(n)), &sums[turbine * groups]);
    }
    return sums;
}

double slowdown_at(const Target& target, const Sources& sources, const std::vector<float>& strengths, std::size_t count,
                   std::size_t upwind, const float* tables, float blur) {
    constexpr Range everywhere{0, 160e3};
    std::array<float, 256> row;
    double sum = 0;
    for (std::size_t first = 0; first < upwind; first += row.size()) {
        const Run run{first, std::min(row.size(), upwind - first)};
        wake_row(sources, run, target, everywhere, blur, row.data());
        sum += weighted_sum(row.data(), &strengths[first], run.count);
    }
    for (std::size_t first = 0; first < count; first += row.size()) {
        const Run run{first, std::min(row.size(), count - first)};
        pressure_row(sources, run, target, everywhere, tables, row.data());
        sum += weighted_sum(row.data(), &strengths[first], run.count);
    }
    return sum;
}

}  // namespace twoscale::field
