#include "coupler/internal/turbine_shares.hpp"

#include <array>
#include <numeric>
#include <set>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/curve.hpp"

namespace twoscale {

/// The wake model's patterns, each direction's worked out when it is first needed.
class TurbineShares::Patterns {
public:
    explicit Patterns(const TurbineShares& farm) : farm_(farm), weights_(direction_weights(farm.spread_)) {
        // Speeds are worked out side by side and affect each other's last digits, so every part takes all of them.
        std::set<int> speeds;
        for (const std::vector<Pool>& pools : farm.pools_) {
            for (const Pool& pool : pools) {
                if (pool.field != unwaked) speeds.insert(pool.speed);
            }
        }
        for (const int speed : speeds) speeds_.push_back(speed + 0.5);
    }

    /// Over the spread in direction. The inflow is the one that carries the same power.
    Alignment::Pattern mean(int direction, int speed) {
        const std::size_t count = farm_.layout_.turbines.size();
        const auto number = std::lower_bound(speeds_.begin(), speeds_.end(), speed) - speeds_.begin();
        Alignment::Pattern sum{std::vector<float>(count), std::vector<float>(count)};
        const int turns = static_cast<int>(weights_.size());
        for (int turn = 0; turn < turns; ++turn) {
            const int whole = whole_degree(direction + turn - turns / 2);
            if (known_.at(whole).empty())
                known_.at(whole) = Alignment(farm_.layout_, whole, farm_.cf0_, {}).patterns(speeds_);
            const Alignment::Pattern& one = known_.at(whole)[number];
            const auto weight = static_cast<float>(weights_[turn]);
            for (std::size_t n = 0; n < count; ++n) {
                sum.inflow[n] += weight * one.inflow[n] * one.inflow[n] * one.inflow[n];
                sum.farm_scale[n] += weight * one.farm_scale[n];
            }
        }
        for (float& inflow : sum.inflow) inflow = std::cbrt(inflow);
        return sum;
    }

    /// Frees the patterns that no direction after this one needs. Those just past north are needed again at the end.
    void leave(int direction) {
        const int reach = static_cast<int>(weights_.size() / 2);
        if (direction >= 2 * reach) known_.at(direction - reach).clear();
    }

private:
    const TurbineShares& farm_;
    std::vector<double> weights_;
    std::vector<double> speeds_;
    std::array<std::vector<Alignment::Pattern>, 360> known_;
};

namespace {

/// The share of the wind that a linear slowdown leaves, which cannot be nothing.
double wind_left(double slowdown) {
    return std::max(1 - slowdown, 0.1);
}

}  // namespace

TurbineShares::TurbineShares(const Layout& layout, double cf0, double spread)
    : layout_(layout), cf0_(cf0), spread_(spread), gross_by_type_(layout.types.size()), pools_(360) {
    for (const TurbineType& type : layout.types) full_load_ = std::max(full_load_, 1.6 * rated_speed(type));
}

void TurbineShares::add(const Moment& moment) {
    for (std::size_t type = 0; type < layout_.types.size(); ++type)
        gross_by_type_[type] += moment.hours / 1e6 * layout_.types[type].power_at(moment.undisturbed);
    if (!(moment.power > 0 || moment.power_alone > 0)) return;
    const double direction = wrap_degrees(moment.direction);
    const int before = static_cast<int>(direction);
    const bool waked = moment.undisturbed < full_load_;
    for (const int whole : {before, before + 1}) {
        const double hours = moment.hours * (1 - std::abs(direction - whole));
        if (!(hours > 0)) continue;
        add_to_pools(waked ? whole % 360 : 0,
                     {static_cast<int>(moment.free_stream), waked ? static_cast<int>(moment.field) : unwaked, hours,
                      hours * moment.undisturbed, hours * moment.own_slowdown, hours * moment.power,
                      hours * moment.power_alone});
    }
}

void TurbineShares::add_to_pools(int direction, const Pool& more) {
    const auto before = [](const Pool& a, const Pool& b) {
        return std::pair(a.speed, a.field) < std::pair(b.speed, b.field);
    };
    std::vector<Pool>& pools = pools_[direction];
    const auto pool = std::lower_bound(pools.begin(), pools.end(), more, before);
    if (pool == pools.end() || before(more, *pool)) {
        const auto place = pool - pools.begin();
        if (pools.size() == pools.capacity()) pools.reserve(pools.size() + 4);  // doubling would waste a third
        pools.insert(pools.begin() + place, more);
        return;
    }
    for (const auto sum : {&Pool::hours, &Pool::undisturbed, &Pool::own_slowdown, &Pool::power, &Pool::power_alone})
        (*pool).*sum += more.*sum;
}

void TurbineShares::share(const Pool& pool, double power, const std::vector<double>& pattern,
                          std::vector<double>& energies) const {
    const double undisturbed = pool.undisturbed / pool.hours;
    const auto type_of = [&](std::size_t n) -> const TurbineType& { return layout_.types[layout_.turbines[n].type]; };
    std::vector<double> powers(energies.size());
    const auto total_in = [&](double wind) {
        for (std::size_t n = 0; n < powers.size(); ++n)
            powers[n] = on_curve(type_of(n), type_of(n).power,
                                 pattern.empty() ? undisturbed : std::min(wind * pattern[n], undisturbed));
        return std::accumulate(powers.begin(), powers.end(), 0.0);
    };
    // By false position. The sum need not be met closely, since the shares hardly depend on it.
    const double wanted = power / pool.hours;
    Vec2 low{0, 0};
    Vec2 high{10 * undisturbed, total_in(10 * undisturbed)};
    double total = high.y;
    double wind = undisturbed;
    for (int step = 0; step < 20 && high.y > wanted && std::abs(total - wanted) > 1e-3 * wanted && !pattern.empty();
         ++step) {
        total = total_in(wind);
        (total < wanted ? low : high) = {wind, total};
        wind = step == 0 && total > 0 ? wind * std::cbrt(wanted / total)
               : step % 3 == 2        ? (low.x + high.x) / 2
                                      : std::lerp(low.x, high.x, (wanted - low.y) / (high.y - low.y));
    }
    if (!(total > 0)) total = total_in(high.x);
    // Turbines that the pool's undisturbed wind would stop make what the others cannot, since the farm's is slower.
    const auto stopped = [&](std::size_t n) { return !(total > 0) || undisturbed > type_of(n).speed.back(); };
    double spare = 0;
    for (std::size_t n = 0; n < powers.size(); ++n) spare += stopped(n) ? type_of(n).rated_power() - powers[n] : 0;
    if (spare > 0 && wanted > high.y) {
        for (std::size_t n = 0; n < powers.size(); ++n)
            powers[n] += stopped(n) ? (wanted - total) / spare * (type_of(n).rated_power() - powers[n]) : 0;
        total = wanted;
    }
    if (!(total > 0)) return;
    for (std::size_t n = 0; n < powers.size(); ++n) energies[n] += power / 1e6 * powers[n] / total;
}

void TurbineShares::share_pool(const Pool& pool, const Alignment::Pattern& wakes, const Field& field,
                               Energies& energies) const {
    std::vector<double> winds(wakes.inflow.begin(), wakes.inflow.end());
    // Both models hold the farm's own slowdown, and the flow model's takes the place of the wakes'.
    const double scale = pool.own_slowdown / pool.hours / mean(field.own);
    for (std::size_t n = 0; n < winds.size() && scale > 0 && std::isfinite(scale); ++n)
        winds[n] *= wind_left(scale * field.own[n]) / wind_left(wakes.farm_scale[n]);
    const double power = pool.power;
    const double alone = pool.power_alone;
    if (!field.others.empty() || alone != power) {
        share(pool, value_or(alone, 0), winds, energies.alone);
        for (std::size_t n = 0; n < std::min(winds.size(), field.others.size()); ++n)
            winds[n] *= wind_left(field.others[n]);
        share(pool, power, winds, energies.net);
        return;
    }
    std::vector<double> shares(layout_.turbines.size());
    share(pool, power, winds, shares);
    energies += {{}, shares, shares};
}

std::vector<TurbineShares::Energies> TurbineShares::energies(std::span<const Field> fields, int first, int end) const {
    const std::vector<double> zeros(layout_.turbines.size());
    const Field none;
    Patterns patterns(*this);
    std::vector<Energies> all;
    for (int part = first; part < end; ++part) {
        Energies& energies = all.emplace_back(Energies{zeros, zeros, zeros});
        if (part == 0)
            energies.gross = collect(layout_.turbines, [&](const Turbine& one) { return gross_by_type_[one.type]; });
        for (int direction = part * 360 / parts; direction < (part + 1) * 360 / parts; ++direction) {
            for (const Pool& pool : pools_.at(direction)) {
                share_pool(pool, pool.field != unwaked ? patterns.mean(direction, pool.speed) : Alignment::Pattern(),
                           static_cast<std::size_t>(pool.field) < fields.size() ? fields[pool.field] : none, energies);
            }
            patterns.leave(direction);
        }
    }
    return all;
}

TurbineShares::Energies& TurbineShares::Energies::operator+=(const Energies& other) {
    for (const auto column : {&Energies::gross, &Energies::net, &Energies::alone})
        add_each(this->*column, other.*column);
    return *this;
}

}  // namespace twoscale
