#include "coupler/weather/run_samples.hpp"

#include "coupler/budget/plausibility.hpp"

namespace twoscale {

std::vector<OutputTime> RunSamples::near(std::span<const Time> wanted, std::size_t reach) const {
    std::vector<OutputTime> chosen;
    std::size_t next = 0;
    for (const Time time : wanted) {
        const OutputTime* found = find_at(times, time);
        if (found == nullptr) continue;
        const std::size_t place = found - times.data();
        for (next = std::max(next, place - std::min(place, reach)); next < std::min(place + reach + 1, times.size());
             ++next)
            chosen.push_back(times[next]);
    }
    return chosen;
}

Block<Sample> RunSamples::load(const std::vector<OutputTime>& chosen) const {
    Block<Sample> samples(farms);
    for (auto& series : samples) series.reserve(chosen.size());
    for (const OutputTime& time : chosen) {
        std::vector<Sample> frame = fetch(time);
        for (std::size_t farm = 0; farm < farms; ++farm) {
            Sample& sample = samples[farm].emplace_back(std::move(frame.at(farm)));
            sample.time = time.time;
            sample.start = time.start;
            if (fluxes.reversed) sample.stress = -1 * sample.stress;
        }
    }
    for (auto& series : samples) {
        undo_sums(series, chosen, fluxes);
        undo_heat_means(series, fluxes);
        for (Sample& sample : series) {
            if (!fluxes.source.empty()) check_sample(sample, fluxes.source);
            extend_downward(sample);
        }
    }
    return samples;
}

Block<Sample> RunSamples::at(std::span<const Time> wanted) const {
    // A sum or a mean in time needs its neighbours.
    Block<Sample> samples = load(near(wanted, 1));
    for (auto& series : samples) {
        std::erase_if(series, [&](const Sample& sample) { return !std::ranges::binary_search(wanted, sample.time); });
    }
    return samples;
}

}  // namespace twoscale
