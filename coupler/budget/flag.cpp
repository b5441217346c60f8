#include "coupler/budget/flag.hpp"

#include <array>

namespace twoscale {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, flag_count> flags{{
    {"ok", "Nothing is amiss."},
    {"spin_up", "The model was still adjusting. Left out of every statistic."},
    {"missing_data", "The output holds fill values here. Left out of the energy if they are in the control run."},
    {"calm", "The farm layer's wind is under 2 m/s, so β and ζ mean nothing."},
    {"no_stress",
     "The surface stress is absent or not along the wind. Left out of the energy if that is in the control run."},
    {"no_slowdown", "The farm slows the wind by under 1%, so the twin's ζ is noise. A model's ζ stands in."},
    {"zeta_out_of_range", "The twin's ζ is negative or above 1,000. A model's ζ stands in."},
    {"no_zeta", "Neither the twin nor a model gives ζ. Left out of the energy."},
    {"shallow_layer",
     "The boundary layer is lower than the farm layer, where models of ζ are least sure. It is taken as equal."},
    {"no_root", "The momentum has no exact balance: turbines cut in or out just there, or β would be under 0.1."},
    {"thrust_above_one", "The thrust curve exceeds 1, beyond momentum theory. Wakes are taken as those of C_T = 1."},
    {"collapsed",
     "The farm run's mixing near the surface has broken down, so its ζ is wrong. That of the control run alone stands "
     "in."},
}};

}  // namespace

std::string_view name_of(Flag flag) {
    return flags.at(static_cast<std::size_t>(flag)).first;
}

std::string_view meaning_of(Flag flag) {
    return flags.at(static_cast<std::size_t>(flag)).second;
}

}  // namespace twoscale
