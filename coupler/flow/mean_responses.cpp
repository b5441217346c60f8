#include "coupler/flow/mean_responses.hpp"

namespace twoscale::flow {

void MeanResponses::add(std::size_t source, double weight, double drag, const Spectrum& response) {
    if (!(weight > 0 && known(drag))) return;
    auto& [weights, sum] = sums_[source];
    weights += weight;
    sum.resize(response.size());
    add_scaled(response, static_cast<float>(weight * drag), sum);
}

void MeanResponses::merge(const MeanResponses& other) {
    for (const auto& [place, more] : other.sums_) {
        auto& [weights, sum] = sums_[place];
        weights += more.first;
        sum.resize(more.second.size());
        add_scaled(more.second, 1, sum);
    }
}

std::vector<double> MeanResponses::slowdown(const Model& model, std::size_t source,
                                            std::span<const Vec2> points) const {
    const auto found = sums_.find(source);
    if (found == sums_.end() || points.empty()) return {};
    Spectrum mean = found->second.second;
    for (float& value : mean) value = static_cast<float>(value / found->second.first);
    return model.field(source, mean, points);
}

}  // namespace twoscale::flow
