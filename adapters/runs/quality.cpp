#include "adapters/runs/quality.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/extractability.hpp"

namespace twoscale {
namespace {

void warn_of_quality(const FarmResult& result, const std::vector<Diagnosis>& examples, Warnings& warnings) {
    // Only some of the files may have the low levels, so the worst time counts.
    const auto extreme = [&](double Conditions::*member, double share) {
        return quantile(collect(examples, [&](const Diagnosis& one) { return one.control.conditions.*member; }), share);
    };
    warn_of_coarse_levels(result.farm,
                          {.lowest_level = extreme(&Conditions::lowest_level, 1),
                           .levels_in_layer = extreme(&Conditions::levels_in_layer, 0.5)},
                          warnings);
    if (result.overview.residual > 0.05) {
        warnings.add(
            "budget-does-not-close",
            fmt::format("The budget of farm \"{}\" closes only to {:.0f}% of the sink, so its five terms are no better "
                        "than that. β, M and ζ do not rest on them. "
                        "Output every 30 minutes or less and cells well under the farm's width help, and for WRF so "
                        "may advection_order.",
                        result.farm.name, 100 * result.overview.residual));
    }
    if (result.overview.count(Flag::SpinUp) == static_cast<int>(result.overview.times()))
        warnings.add(
            "all-spin-up",
            "Every time lies within spin_up, so there are no statistics. Give later times, or set spin_up: 0.");
    if (const int lost = result.overview.count(Flag::MissingData); lost > 0) {
        warnings.add(
            "missing-data",
            fmt::format("The output holds fill values or unwritten zeros over farm \"{}\" at {} time(s), which are "
                        "flagged missing_data.",
                        result.farm.name, lost));
    }
}

void warn_of_distance(const FarmResult& result, double ratio, double allowed, const char* model, Warnings& warnings) {
    if (!(std::abs(std::log(ratio)) > std::log(allowed))) return;
    warnings.add(
        "twin-far-from-model",
        fmt::format("The twin's ζ for farm \"{}\" is {:.2g} times what {} gives from the control run alone, which is "
                    "further off than sound twins are. "
                    "Do not trust the loss before you have looked at the farm run: at its spin-up, its lowest winds, "
                    "and whether it differs from the control "
                    "by more than this farm.",
                    result.farm.name, ratio, model));
}

void warn_of_twin(const FarmResult& result, const std::vector<Diagnosis>& examples, const Case& settings,
                  Warnings& warnings) {
    if (const int times = result.overview.count(Flag::Collapsed); times > 0) {
        warnings.add("collapsed",
                     fmt::format("The farm run has collapsed over farm \"{}\" at {} time(s): it mixes too little to "
                                 "pass the drag upward, so those times take their ζ from the control run alone. More "
                                 "roughness will not help. Under YSU, run `twoscale hook install` again and rebuild; "
                                 "or set representation: drag, and start again with no farm_run.",
                                 result.farm.name, times));
    }
    if (const int times = result.overview.count(Flag::ZetaOutOfRange); times > result.overview.sound) {
        warnings.add(
            "slowdown-without-drag",
            fmt::format("At {} time(s) farm \"{}\" slows the wind, but the farm run's drag does not account for it, so "
                        "the twin gives no ζ. "
                        "Does its output lack the farm's thrust, or is its representation wrong?",
                        times, result.farm.name));
    }
    if (const auto fit = result.fitted.find(ZetaSource::Flow); fit != result.fitted.end())
        return warn_of_distance(result, fit->second.factor, 1.4, "the flow model", warnings);
    const double ratio = median(collect(examples, [&](const Diagnosis& one) {
        return one.sound() ? one.farm_run().zeta / best_analytic_zeta(one, result.farm.footprint, ZetaSource::None).zeta
                           : missing;
    }));
    // Another farm's wake lowers the twin's ζ, and the analytic model knows of none.
    if (ratio < 1 && settings.has_other_farms()) return;
    warn_of_distance(result, ratio, 2, "the analytic model", warnings);
}

}  // namespace

void warn_of_few_cells(const Farm& farm, Warnings& warnings) {
    if (const double cells = std::reduce(farm.footprint.share.begin(), farm.footprint.share.end()); cells < 4)
        warnings.add("few-cells",
                     fmt::format("Farm \"{}\" covers only {:.2g} cells, too few for the model to resolve its slowdown.",
                                 farm.name, cells));
}

void warn_of_coarse_levels(const Farm& farm, const Conditions& conditions, Warnings& warnings) {
    if (conditions.levels_in_layer < 5 || conditions.lowest_level > 0.2 * farm.footprint.layer_height) {
        warnings.add(
            "coarse-levels",
            fmt::format("The levels are too coarse for the farm layer of \"{}\": {:.0f} lie within it, the lowest at "
                        "{:.0f} m. U_F and β are rough. Use model levels.",
                        farm.name, conditions.levels_in_layer, conditions.lowest_level));
    }
}

void warn_of_runs(const Case& settings, const ModelWeather& weather, std::size_t farm, const FarmResult& result,
                  Warnings& warnings) {
    warn_of_quality(result, weather.examples[farm], warnings);
    warn_of_twin(result, weather.examples[farm], settings, warnings);
}

}  // namespace twoscale
