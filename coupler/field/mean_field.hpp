#pragma once

#include <map>

#include "coupler/field/field.hpp"

namespace twoscale::field {

/// The mean slowdown over many times, for a map. Times with like winds are pooled, so a long record costs no more to
/// draw than a short one.
class MeanField {
public:
    /// Adds a field's last solution, which had these tables and scales.
    void add(const Field& field, std::span<const float> tables, std::span<const double> scales, double hours);
    void merge(const MeanField& other);

    [[nodiscard]] std::size_t pools() const { return pools_.size(); }
    /// One pool's slowdown at each of some places, times its hours. They are `step` metres apart, and the slowdown is a
    /// mean from the surface to `top`. `field` must be made as those that were added.
    [[nodiscard]] std::vector<double> slowdown(const Field& field, std::size_t pool, std::span<const Vec2> places,
                                               double step, double top) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(pools_);
    }

private:
    /// Sums by strength and hours.
    struct Pool {
        std::vector<float> strengths;
        std::vector<float> properties;  ///< point by point
        std::vector<float> tables;
        std::vector<float> table_weights;

        template <class Archive>
        void serialize(Archive& archive) {
            archive(strengths, properties, tables, table_weights);
        }
    };
    std::map<int, Pool> pools_;  ///< by sector
};

/// The mean from the surface to `top`, over a patch of ground that is `width` across.
[[nodiscard]] Target layer_at(Vec2 place, double width, double top);

}  // namespace twoscale::field
