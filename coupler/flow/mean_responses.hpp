#pragma once

#include <cstdint>

#include "coupler/flow/model.hpp"

namespace twoscale::flow {

/// Each site's mean effect on the air: in each sector of the wind, which gives the slowdown at any turbine for far less
/// work than its value at every time would take, and in all winds, for the map.
class MeanResponses {
public:
    static constexpr std::size_t sectors = 12;
    /// In place of a sector.
    static constexpr std::size_t all_winds = sectors;
    /// For a wind from `direction` degrees.
    [[nodiscard]] static std::size_t sector_of(double direction);

    /// Adds a time at which site `source` has `drag` times the response of `Influence`. A weight is about an hour.
    void add(std::size_t source, std::size_t sector, double weight, double drag, const Spectrum& response);
    void merge(const MeanResponses& other);

    /// The mean slowdown that the site causes at each point. Empty if it has no time in that sector. See
    /// `Model::field`.
    [[nodiscard]] std::vector<double> slowdown(const Model& model, std::size_t source, std::size_t sector,
                                               std::span<const Vec2> points, int strips = 0) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(sums_);
    }

private:
    /// By site and sector, the sums of the weights and of the weighted responses.
    std::map<std::pair<std::size_t, std::size_t>, std::pair<double, Spectrum>> sums_;
};

}  // namespace twoscale::flow
