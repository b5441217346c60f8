#include "coupler/internal/alignment.hpp"

#include <numeric>

#include "coupler/farm/curve.hpp"
#include "coupler/internal/plume.hpp"

namespace twoscale {

using wakes::Floats;

/// One pass down the wind, in which each turbine meets the wakes of all before it.
template <class Real>
class Alignment::Sweep {
public:
    Sweep(const Alignment& farm, Real free_stream)
        : farm_(farm), free_stream_(free_stream), inflow_(farm.turbines_.size(), free_stream), drag_(inflow_.size()) {
        sources_.reserve(inflow_.size());
        for (std::size_t n = 0; n < inflow_.size(); ++n) add_turbine(n);
        add_lag();
    }

    [[nodiscard]] Totals totals(int lane) const {
        return {wakes::lane(free_stream_ - deficit_, lane), wakes::lane(thrust_, lane), wakes::lane(squares_, lane),
                wakes::lane(cubes_, lane), wakes::lane(power_, lane)};
    }

private:
    using Plume = wakes::Plume<Real>;
    struct Source {
        Real drag_area;  ///< C_T times the rotor's area
        Real run;        ///< how far its wake runs over the farm's ground, m
    };

    [[gnu::flatten]] void add_turbine(std::size_t n) {
        const TurbineType& type = farm_.layout_.types[farm_.turbines_[n].type];
        const Real wind = inflow_[n] = inflow_[n] - wakes::lesser(inflow_[n], Real(0));
        const Real ct = wakes::each_lane(wind, [&](double speed) { return on_curve(type, type.ct, speed); });
        const Real weighted = type.area() / farm_.rotor_area_ * wind;
        power_ = power_ + wakes::each_lane(wind, [&](double speed) { return on_curve(type, type.power, speed); });
        mean_ = mean_ + weighted;
        squares_ = squares_ + weighted * wind;
        cubes_ = cubes_ + weighted * wind * wind;
        thrust_ = thrust_ + weighted * wind * ct;
        if (wakes::largest(ct) == 0) return;
        const Plume wake{wakes::lesser(ct, Real(1)), type.diameter * wakes::first_width(farm_.constants_, ct),
                         farm_.constants_.growth * wakes::friction(farm_.cf0_, drag_[n]), type.diameter,
                         type.hub_height};
        const Real drag_area = type.area() * wake.ct;
        sources_.push_back({drag_area, cover_ground(wake, farm_.turbines_[n].position, wind)});

        const double first = 4 * wakes::largest(wake.first_width);
        const double growth = 4 * wakes::largest(wake.growth);
        for (std::size_t behind = n + 1; behind < inflow_.size(); ++behind) {
            const Vec2 offset = farm_.turbines_[behind].position - farm_.turbines_[n].position;
            const TurbineType& other = farm_.layout_.types[farm_.turbines_[behind].type];
            if (std::abs(offset.y) > first + growth * offset.x + other.diameter / 2 || offset.x < 1e-3) continue;
            const auto section = wake.section(offset.x, other.diameter, other.hub_height);
            const Real across = wakes::decay(square(offset.y) * section.sharpness);
            inflow_[behind] = inflow_[behind] - wind * section.deficit * across;
            drag_[behind] = drag_[behind] + wakes::lingering(farm_.constants_, type.diameter, offset.x) * drag_area *
                                                across * wakes::root(section.sharpness * (1 / pi));
        }
    }

    /// Adds a wake's mean over the farm's ground to the deficit, and returns its run.
    Real cover_ground(const Plume& wake, Vec2 source, Real wind) {
        Real run = 0;
        Real sum = 0;
        for (const Slice& slice : farm_.slices_) {
            const double length = std::min(farm_.thickness_, slice.end - source.x);
            if (length <= 0) continue;
            const auto section = wake.section(slice.end - source.x - length / 2, wake.diameter, farm_.hub_height_);
            const Real scale = wakes::root(section.sharpness);
            Real inside = 0;
            for (std::size_t i = 0; i < slice.edges.size(); ++i) {
                const double y = slice.edges[i] - source.y;
                inside = inside +
                         ((i % 2 == 1) == (y > 0) ? 0.5 : -0.5) * length * wakes::error_function(std::abs(y) * scale);
            }
            run = run + inside;
            sum = sum + section.deficit * section.variance * scale * inside;
        }
        deficit_ = deficit_ + 2 * std::sqrt(pi) / farm_.area_ * wind * sum;
        return run - wakes::lesser(run, Real(0));
    }

    /// The rotors' layer lags the farm layer only as far as the turbines' drag has had time to mix through it.
    void add_lag() {
        Real drag = 0;
        for (const Source& source : sources_) drag = drag + farm_.density_ / farm_.rotor_area_ * source.drag_area;
        const Real rate = wakes::friction(farm_.cf0_, drag) / (farm_.constants_.build_up * farm_.hub_height_);
        Real mixed = 0;
        for (const Source& source : sources_)
            mixed =
                mixed + farm_.density_ / farm_.rotor_area_ * source.drag_area * (1 - wakes::decay(rate * source.run));
        deficit_ = deficit_ - farm_.constants_.gradient * mean_ *
                                  (wakes::friction(farm_.cf0_, mixed) - wakes::friction(farm_.cf0_, Real(0)));
    }

    const Alignment& farm_;
    Real free_stream_;
    std::vector<Real> inflow_;
    std::vector<Real> drag_;  ///< that has stirred each turbine's inflow; see `friction`
    std::vector<Source> sources_;
    Real deficit_ = 0;  ///< the free stream less U_F
    Real mean_ = 0;
    Real squares_ = 0;
    Real cubes_ = 0;
    Real thrust_ = 0;
    Real power_ = 0;
};

namespace {

/// The speeds from `first` on, with the last repeated where they run out.
Floats lanes_from(std::span<const double> speeds, std::size_t first) {
    Floats lanes;
    for (int n = 0; n < Floats::count; ++n) lanes.set(n, speeds[std::min(first + n, speeds.size() - 1)]);
    return lanes;
}

}  // namespace

Alignment::Alignment(const Layout& layout, double direction, double cf0, const WakeConstants& constants)
    : layout_(layout),
      cf0_(cf0),
      constants_(constants),
      rotor_area_(layout.rotor_area()),
      density_(rotor_area_ / area_of(layout.outline)),
      hub_height_(layout.hub_height()) {
    const Vec2 wind = downwind(direction);
    for (const Turbine& turbine : layout.turbines)
        turbines_.push_back({{dot(wind, turbine.position), cross(wind, turbine.position)}, turbine.type});
    std::stable_sort(turbines_.begin(), turbines_.end(),
                     [](const Turbine& a, const Turbine& b) { return a.position.x < b.position.x; });
    const Outline outline = seen_along(layout.outline, wind);
    const Bounds bounds = bounds_of(outline);
    constexpr int slices = 24;
    thickness_ = (bounds.high.x - bounds.low.x) / slices;
    for (int n = 0; n < slices; ++n) {
        const double x = bounds.low.x + (n + 0.5) * thickness_;
        const auto& edges = slices_.emplace_back(Slice{x + thickness_ / 2, crossings(outline, x)}).edges;
        for (std::size_t i = 1; i < edges.size(); i += 2) area_ += (edges[i] - edges[i - 1]) * thickness_;
    }
}

Alignment::Totals Alignment::totals(double free_stream) const {
    return Sweep<double>(*this, free_stream).totals(0);
}

std::vector<Alignment::Totals> Alignment::totals(std::span<const double> free_streams) const {
    std::vector<Totals> all;
    while (all.size() < free_streams.size()) {
        const Sweep<Floats> sweep(*this, lanes_from(free_streams, all.size()));
        for (int lane = 0; lane < Floats::count && all.size() < free_streams.size(); ++lane)
            all.push_back(sweep.totals(lane));
    }
    return all;
}

std::vector<double> direction_weights(double spread) {
    const int reach = static_cast<int>(std::ceil(3 * spread));
    std::vector<double> weights;
    for (int turn = -reach; turn <= reach; ++turn)
        weights.push_back(turn == 0 ? 1 : std::exp(-square(turn / spread) / 2));
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    return weights;
}

}  // namespace twoscale
