#pragma once

#include <string_view>

namespace twoscale {

/// Why a time needs care. The first that applies is given.
enum class Flag {
    Ok,
    SpinUp,
    MissingData,
    Calm,
    NoStress,
    NoSlowdown,
    ZetaOutOfRange,
    NoZeta,
    ShallowLayer,
    NoRoot,
    ThrustAboveOne,
    Collapsed
};
inline constexpr int flag_count = 12;

[[nodiscard]] std::string_view name_of(Flag flag);
[[nodiscard]] std::string_view meaning_of(Flag flag);

}  // namespace twoscale
