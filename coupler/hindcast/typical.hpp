#pragma once

#include "coupler/parallel/communicator.hpp"
#include "coupler/weather/source.hpp"

namespace twoscale {

/// What the models of one farm take from the whole record.
struct TypicalAir {
    double cf0 = missing;         ///< the median after spin-up, or a usual offshore value if there is none
    double turbulence = missing;  ///< the median ambient intensity at hub height
};

struct TypicalWeather {
    std::vector<TypicalAir> farms;
    std::vector<std::size_t> twin_blocks = {};  ///< those in which the twin gives any ζ

    template <class Archive>
    void serialize(Archive& archive) {
        archive(farms, twin_blocks);
    }
};

/// The first pass over a record. Throws InputError if its wind passes the end of curves that are cut short. Collective.
[[nodiscard]] TypicalWeather typical_weather(Communicator& comm, const WeatherSource& source, const FarmSet& set);

/// The ambient σ_u/U at hub height.
[[nodiscard]] double turbulence_intensity(const RunState& control, double hub_height);

}  // namespace twoscale
