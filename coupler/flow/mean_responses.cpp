#include "coupler/flow/mean_responses.hpp"

namespace twoscale::flow {
namespace {

/// This leaves room for a million hours of a drag and a response whose product is 8,000.
constexpr double fixed_point = 0x1p30;

std::uint64_t to_fixed(double value) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(value * fixed_point));
}

double from_fixed(std::uint64_t value) {
    return static_cast<double>(static_cast<std::int64_t>(value)) / fixed_point;
}

}  // namespace

std::size_t MeanResponses::sector_of(double direction) {
    return std::lround(wrap_degrees(direction) * sectors / 360) % sectors;
}

MeanResponses::MeanResponses(const Model& model) : model_(model), firsts_{0} {
    for (std::size_t site = 0; site < model.sites(); ++site) firsts_.push_back(place_of(site, all_winds + 1));
    totals_.resize(firsts_.back());
}

std::size_t MeanResponses::place_of(std::size_t source, std::size_t sector) const {
    return firsts_[source] + sector * (1 + model_.spectrum_size(source));
}

void MeanResponses::add(std::size_t source, std::size_t sector, double weight, double drag, const Spectrum& response) {
    if (!(weight > 0 && known(drag))) return;
    Part& part = batch_[place_of(source, sector)];
    part.weight += weight;
    part.response.resize(response.size());
    add_scaled(response, static_cast<float>(weight * drag), part.response);
}

void MeanResponses::commit() {
    for (const auto& [place, part] : batch_) {
        totals_[place] += to_fixed(part.weight);
        for (std::size_t n = 0; n < part.response.size(); ++n) totals_[place + 1 + n] += to_fixed(part.response[n]);
    }
    batch_.clear();
}

std::vector<double> MeanResponses::slowdown(std::size_t source, std::size_t sector, std::span<const Vec2> points,
                                            int strips) const {
    const std::size_t place = place_of(source, sector);
    const double weight = from_fixed(totals_[place]);
    if (!(weight > 0) || points.empty()) return {};
    Spectrum mean(model_.spectrum_size(source));
    for (std::size_t n = 0; n < mean.size(); ++n)
        mean[n] = static_cast<float>(from_fixed(totals_[place + 1 + n]) / weight);
    return model_.field(source, mean, points, strips);
}

}  // namespace twoscale::flow
