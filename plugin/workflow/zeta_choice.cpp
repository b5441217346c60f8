#include "twoscale/plugin/workflow/zeta_choice.hpp"

#include <fmt/core.h>

namespace twoscale {
namespace {

/// A fit of format 1 took the stress ratio at the top of the control volume, and its factor made up for that. It is
/// known by this case's own `control_volume`, or by a factor that no sound fit has. Returns whether any was dropped.
bool drop_volume_fits(Calibrations& stored, const Case& settings, const std::string& path, Warnings& warnings) {
    bool dropped = false;
    for (auto& [farm, calibration] : stored) {
        const auto fit = calibration.find(ZetaSource::StressRatio);
        if (fit == calibration.end() || !fit->second.weather.empty() ||
            !(known(settings.control_volume) || fit->second.factor < 0.5))
            continue;
        calibration.erase(fit);
        dropped = true;
        warnings.add(fmt::format(
            "The stress_ratio fit in {} seems to depend on its twin's control_volume, so the height model's is used "
            "in its place. Run `twoscale hindcast` on the twin again for a file that does not.",
            path));
    }
    return dropped;
}

/// A calibration with no fit of the flow model keeps `auto` to the models that it has.
ZetaSource preferred_model(const Case& settings, const Calibrations& stored, Warnings& warnings) {
    const ExtractabilitySpec& spec = settings.extractability;
    const bool fitted = stored.empty() || std::any_of(stored.begin(), stored.end(), [](const auto& farm) {
                            return farm.second.contains(ZetaSource::Flow);
                        });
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
    return papers.contains(spec.model) ? papers.at(spec.model) : ZetaSource::None;
}

}  // namespace

ZetaChoice::ZetaChoice(const Case& settings, Warnings& warnings)
    : path_(settings.resolve(settings.extractability.calibration)),
      stored_(settings.extractability.calibration.empty() ? Calibrations() : read_calibrations(path_)),
      preferred_(preferred_model(settings, stored_, warnings)) {
    if (drop_volume_fits(stored_, settings, path_, warnings) &&
        (preferred_ == ZetaSource::None || preferred_ == ZetaSource::StressRatio))
        preferred_ = ZetaSource::Height;
}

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
