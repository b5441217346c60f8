#pragma once

#include <algorithm>

#include "config/schema.hpp"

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

/// A key whose value is one of `names`. `set` is given its number among them.
[[nodiscard]] inline Key choice_key(std::string name, const Spellings& names, const std::string& fallback,
                                    const std::function<void(std::size_t)>& set, std::string help) {
    const auto text = std::make_shared<std::string>(fallback);
    Key key = choice_key(std::move(name), *text, names, std::move(help));
    key.read = [text, names, set, read = key.read](const Value& value) {
        read(value);
        set(std::find(names.begin(), names.end(), *text) - names.begin());
    };
    return key;
}

template <class Choice>
[[nodiscard]] Key choice_key(std::string name, Choice& target, std::string help) {
    return choice_key(
        std::move(name), spellings(target), spelling_of(target),
        [&target](std::size_t number) { target = static_cast<Choice>(number); }, std::move(help));
}

}  // namespace twoscale
