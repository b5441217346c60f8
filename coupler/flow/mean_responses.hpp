#pragma once

#include <cstdint>

#include "coupler/flow/model.hpp"

namespace twoscale::flow {

/// Each site's mean effect on the air, for the map.
class MeanResponses {
public:
    /// Adds a time at which site `source` has `drag` times the response of `Influence`. A weight is about an hour.
    void add(std::size_t source, double weight, double drag, const Spectrum& response);
    void merge(const MeanResponses& other);

    /// The mean slowdown that the site causes at each point. Empty if it has no time.
    [[nodiscard]] std::vector<double> slowdown(const Model& model, std::size_t source,
                                               std::span<const Vec2> points) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(sums_);
    }

private:
    /// By site, the sums of the weights and of the weighted responses.
    std::map<std::size_t, std::pair<double, Spectrum>> sums_;
};

}  // namespace twoscale::flow
