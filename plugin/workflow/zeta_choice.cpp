#include "plugin/workflow/zeta_choice.hpp"

#include <fmt/core.h>

namespace twoscale {
namespace {

/// A calibration with no fit of the flow model keeps `auto` to the models that it has.
ZetaSource preferred_model(const Case& settings, const Calibrations& stored, Warnings& warnings) {
    const ExtractabilitySpec& spec = settings.extractability;
    const auto has_fit = [&](ZetaSource model) {
        return std::any_of(stored.begin(), stored.end(), [&](const auto& farm) { return farm.second.contains(model); });
    };
    const bool fitted = stored.empty() || has_fit(ZetaSource::Flow);
    if (spec.allows_flow() && (fitted || spec.model == "flow")) {
        if (!fitted)
            warnings.add("The calibration file has no fit of the flow model, which is therefore uncalibrated.");
        return ZetaSource::Flow;
    }
    if (!settings.neighbours.empty()) {
        throw InputError(fmt::format("{} has no fit of the flow model, and only that gives the wakes of neighbours",
                                     settings.resolve(spec.calibration)),
                         "Run `twoscale hindcast` on the twin again for a new file, or set extractability.model to "
                         "flow to go without.");
    }
    if (settings.farm_run.empty() && settings.farms.size() > 1) {
        warnings.add(
            "Each farm is solved alone, without its neighbours' wakes. The flow model (extractability.model: flow) "
            "solves them together.");
    }
    const std::map<std::string, ZetaSource> papers{
        {"stress_ratio", ZetaSource::StressRatio}, {"height", ZetaSource::Height}, {"rossby", ZetaSource::Rossby}};
    if (papers.contains(spec.model)) return papers.at(spec.model);
    return has_fit(ZetaSource::Height) && !has_fit(ZetaSource::StressRatio) ? ZetaSource::Height : ZetaSource::None;
}

}  // namespace

Calibrations stored_calibrations(const Case& settings, Warnings& warnings) {
    if (settings.extractability.calibration.empty()) return {};
    return read_calibrations(settings.resolve(settings.extractability.calibration), known(settings.control_volume),
                             warnings);
}

ZetaChoice::ZetaChoice(const Case& settings, Warnings& warnings)
    : path_(settings.resolve(settings.extractability.calibration)),
      stored_(stored_calibrations(settings, warnings)),
      preferred_(preferred_model(settings, stored_, warnings)) {}

Calibration ZetaChoice::calibration_of(const FarmResult& result, Warnings& warnings) const {
    if (stored_.empty()) return result.fitted;
    const std::string& farm = result.farm.name;
    if (stored_.contains(farm)) return stored_.at(farm);
    if (stored_.size() > 1)
        throw InputError(fmt::format("{} has no fit for farm \"{}\", and several for others", path_, farm),
                         "Name the farms as in the twin's case, or keep one farm in the file.");
    warnings.add(fmt::format(
        "Farm \"{}\" takes the calibration of \"{}\". The interval is widened for that, as for other weather.", farm,
        stored_.begin()->first));
    return stored_.begin()->second;
}

}  // namespace twoscale
