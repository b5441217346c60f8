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

    /// The model must outlive the object.
    explicit MeanResponses(const Model& model);

    /// Adds a time at which site `source` has `drag` times the response of `Influence`. A weight is about an hour.
    void add(std::size_t source, std::size_t sector, double weight, double drag, const Spectrum& response);
    /// Counts the times that were added since the last call. The totals do not depend on the order of such batches.
    void commit();
    void discard() { batch_.clear(); }
    /// In fixed point, so that those of several ranks can be added up as whole numbers.
    [[nodiscard]] std::span<std::uint64_t> totals() { return totals_; }

    /// The mean slowdown that the site causes at each point. Empty if it has no time in that sector. See
    /// `Model::field`.
    [[nodiscard]] std::vector<double> slowdown(std::size_t source, std::size_t sector, std::span<const Vec2> points,
                                               int strips = 0) const;

private:
    struct Part {
        Spectrum response;
        double weight = 0;
    };
    /// Where the weight of a site's sector is among the totals. The response follows it.
    [[nodiscard]] std::size_t place_of(std::size_t source, std::size_t sector) const;

    const Model& model_;
    std::vector<std::size_t> firsts_;  ///< by site
    std::vector<std::uint64_t> totals_;
    std::map<std::size_t, Part> batch_;  ///< by place
};

}  // namespace twoscale::flow
