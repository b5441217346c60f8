#pragma once

#include <string>
#include <vector>

// The choices that a case file offers, each with its spellings in the order of its values.

namespace twoscale {

using Spellings = std::vector<std::string>;

enum class WeatherKind { Auto, Wrf, Mpas, Cf, Series, Climate };
inline Spellings spellings(WeatherKind) {
    return {"auto", "wrf", "mpas", "cf", "series", "climate"};
}

enum class Representation { Auto, Roughness, Drag, Fitch };
inline Spellings spellings(Representation) {
    return {"auto", "roughness", "drag", "fitch"};
}

enum class HeldBy { Auto, None, Control, FarmRun };
inline Spellings spellings(HeldBy) {
    return {"auto", "none", "control", "farm_run"};
}

enum class InflowKind { Rotor, Layer, Auto };
inline Spellings spellings(InflowKind) {
    return {"rotor", "layer", "auto"};
}

enum class ZetaModel { Auto, Flow, StressRatio, Height, Rossby };
inline Spellings spellings(ZetaModel) {
    return {"auto", "flow", "stress_ratio", "height", "rossby"};
}

template <class Choice>
[[nodiscard]] std::string spelling_of(Choice choice) {
    return spellings(choice).at(static_cast<std::size_t>(choice));
}

}  // namespace twoscale
