#include "plugin/workflow/options.hpp"

#include <fmt/format.h>

#include "adapters/farm/case_farms.hpp"
#include "adapters/state/stored.hpp"

namespace twoscale {
namespace {

/// A calibration with no fit of the flow model keeps `auto` to the models that it has.
ZetaSource preferred_model(const Case& settings, const FarmSet& set, const Calibrations& stored, Warnings& warnings) {
    const ExtractabilitySpec& spec = settings.extractability;
    const auto has_fit = [&](ZetaSource model) {
        return std::any_of(stored.begin(), stored.end(), [&](const auto& farm) { return farm.second.contains(model); });
    };
    const bool fitted = stored.empty() || has_fit(ZetaSource::Flow);
    if (spec.allows_flow() && (fitted || spec.model == ZetaModel::Flow)) {
        if (!fitted)
            warnings.add("no-flow-fit",
                         "The calibration file has no fit of the flow model, which is therefore uncalibrated.");
        return ZetaSource::Flow;
    }
    const auto stops = [](const Farm& farm) {
        return !std::ranges::all_of(farm.on_map.turbines, &Turbine::always_in_service);
    };
    const bool needs_turbines = settings.writes_turbine_values() || std::ranges::any_of(set.farms, stops);
    if (!settings.neighbours.empty() || (settings.by_turbine() && needs_turbines)) {
        throw InputError("needs-flow-fit",
                         settings.resolve(spec.calibration) +
                             " has no fit of the flow model, which neighbours and each turbine's times and power need",
                         "Run `twoscale hindcast` on the twin again for a new file, or set extractability.model to "
                         "flow to go without.");
    }
    if (settings.farm_run.empty() && settings.farms.size() > 1) {
        warnings.add(
            "farms-solved-apart",
            "Each farm is solved alone, without its neighbours' wakes. The flow model (extractability.model: flow) "
            "solves them together.");
    }
    const std::map<ZetaModel, ZetaSource> papers{{ZetaModel::StressRatio, ZetaSource::StressRatio},
                                                 {ZetaModel::Height, ZetaSource::Height},
                                                 {ZetaModel::Rossby, ZetaSource::Rossby}};
    if (papers.contains(spec.model)) return papers.at(spec.model);
    return has_fit(ZetaSource::Height) && !has_fit(ZetaSource::StressRatio) ? ZetaSource::Height : ZetaSource::None;
}

FarmCalibration calibration_of(const std::string& farm, const Calibrations& stored, const std::string& path,
                               Warnings& warnings) {
    if (stored.contains(farm)) return {stored.at(farm)};
    if (stored.size() > 1)
        throw InputError("no-fit-for-farm",
                         fmt::format("{} has no fit for farm \"{}\", and several for others", path, farm),
                         "Name the farms as in the twin's case, or keep one farm in the file.");
    warnings.assume(
        "borrowed-calibration",
        fmt::format(
            "Farm \"{}\" takes the calibration of \"{}\". The interval is widened for that, as for other weather.",
            farm, stored.begin()->first));
    return {stored.begin()->second, true};
}

}  // namespace

HindcastOptions hindcast_options(const Case& settings, const FarmSet& set, Warnings& warnings) {
    const ExtractabilitySpec& spec = settings.extractability;
    const std::string path = settings.resolve(spec.calibration);
    const Calibrations stored =
        spec.calibration.empty() ? Calibrations() : read_calibrations(path, known(settings.control_volume), warnings);
    HindcastOptions options{read_internal_model(settings),
                            {preferred_model(settings, set, stored, warnings), spec.zeta},
                            settings.rotor_inflow()};
    for (std::size_t n = 0; n < set.farms.size() && !stored.empty(); ++n)
        options.calibrations.push_back(calibration_of(set.farms[n].name, stored, path, warnings));
    options.turbine_values = settings.writes_turbine_values();
    return options;
}

}  // namespace twoscale
