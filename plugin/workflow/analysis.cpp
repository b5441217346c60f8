#include "twoscale/plugin/workflow/analysis.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/state/stored.hpp"
#include "twoscale/coupler/budget/diagnosis.hpp"
#include "twoscale/coupler/budget/rotor_wind.hpp"
#include "twoscale/coupler/budget/starts.hpp"
#include "twoscale/coupler/budget/twins.hpp"
#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/hindcast/cut_cells.hpp"
#include "twoscale/coupler/hindcast/hindcast.hpp"
#include "twoscale/coupler/hindcast/upstream.hpp"
#include "twoscale/coupler/theory/momentum.hpp"
#include "twoscale/plugin/workflow/caveats.hpp"
#include "twoscale/plugin/workflow/farms.hpp"
#include "twoscale/plugin/workflow/neighbours.hpp"
#include "twoscale/plugin/workflow/point.hpp"
#include "twoscale/plugin/workflow/reading.hpp"
#include "twoscale/plugin/workflow/turbine_energy.hpp"
#include "twoscale/plugin/workflow/wakes.hpp"

namespace twoscale {
namespace {

/// The mean streamwise profile after spin-up.
std::vector<double> mean_profile(const std::vector<Sample>& samples, Time spin_up) {
    std::vector<double> sum(samples.front().profile.size());
    for (const Sample& sample : samples) {
        if (sample.time - sample.start < spin_up || !known(sample.profile.back())) continue;
        for (std::size_t n = 0; n < sum.size(); ++n) sum[n] += sample.profile[n] / static_cast<double>(samples.size());
    }
    return sum;
}

/// Sets H_F to the height of the layer whose mean wind is the rotor's, in a mean profile.
void match_layer(Farm& farm, const std::vector<double>& profile, Study& study) {
    std::vector<double> bounds(profile.size() + 1);
    for (std::size_t k = 0; k < bounds.size(); ++k) bounds[k] = profile_step * static_cast<double>(k);
    const double hub = farm.footprint.hub_height;
    const double height = farm_layer_from_profile(bounds, profile, hub, 2 * (farm.local.top_tip() - hub));
    if (!known(height)) {
        const std::string fault = fmt::format(
            "farm \"{}\", no layer from the blade tips to 3.3 hub heights has the rotor's mean wind", farm.name);
        if (!study.settings.rotor_inflow()) {
            throw InputError(fmt::format("{}: over {}", study.settings.path, fault),
                             "The mean profile has a jet or no shear. Set inflow: rotor, which reads the curves at the "
                             "rotor's wind in any layer.");
        }
        study.warnings.add("Over " + fault +
                           ", so the farm layer is 2.5 hub heights. The curves are still read at the rotor's wind.");
    }
    set_layer_height(farm, value_or(height, 2.5 * hub), study.settings);
}

/// Sets each H_F from the control run's mean profile, which takes a pass over that run of its own.
void layer_from_profile(Communicator& comm, Study& study, bool quiet) {
    for (Farm& farm : study.farms) farm.footprint.volume_height = 3.3 * farm.footprint.hub_height;
    if (study.settings.at_point()) {
        return comm.on_root([&] {
            for (Farm& farm : study.farms) match_layer(farm, mean_point_profile(study, farm), study);
        });
    }
    Reading reading(comm, study, study.control, {.profile = true, .quiet = quiet});
    comm.on_root([&] {
        reading.save_cache();
        const auto series = reading.take_series(study);
        for (std::size_t n = 0; n < series.size(); ++n)
            match_layer(study.farms[n], mean_profile(series[n], study.settings.spin_up), study);
    });
}

FarmResult& add_farm(Results& results, const Study& study, const Farm& farm) {
    FarmResult& result = results.farms.emplace_back(FarmResult{farm});
    const Window& window = farm.footprint.window;
    if (study.grid.geographic)
        result.position = study.grid.centre[study.grid.at(window.i + window.nx / 2, window.j + window.ny / 2)];
    return result;
}

void choose_inflow(FarmResult& result, Study& study) {
    if (study.settings.rotor_inflow()) return use_rotor_inflow(result.rows);
    warn_of_inflow(result, study.warnings);
}

void warn_of_quality(const FarmResult& result, Warnings& warnings) {
    const auto typical = [&](double Conditions::*member) {
        return median(collect(result.rows, [&](const Row& row) { return row.control.conditions.*member; }));
    };
    warn_of_coarse_levels(
        result.farm,
        {.lowest_level = typical(&Conditions::lowest_level), .levels_in_layer = typical(&Conditions::levels_in_layer)},
        warnings);
    if (result.overview.residual > 0.05) {
        warnings.add(
            fmt::format("The budget of farm \"{}\" closes only to {:.0f}% of the sink, so its five terms are no better "
                        "than that. β, M and ζ do not rest on them. "
                        "Check advection_order, and write output every 30 minutes or less.",
                        result.farm.name, 100 * result.overview.residual));
    }
    if (result.overview.flags.at(static_cast<std::size_t>(Flag::SpinUp)) == static_cast<int>(result.rows.size()))
        warnings.add("Every time lies within spin_up, so there are no statistics.");
    if (const int lost = result.overview.flags.at(static_cast<std::size_t>(Flag::MissingData)); lost > 0) {
        warnings.add(
            fmt::format("The output holds fill values over farm \"{}\" at {} time(s), which are flagged missing_data.",
                        result.farm.name, lost));
    }
}

void describe_inputs(const Study& study, Results& results) {
    results.version = version();
    results.case_path = study.settings.path;
    results.case_text = study.settings.text;
    results.control_files = study.control.files;
    results.farm_run_files = study.farm_run.files;
    results.weather = study.control.understood;
    results.weather.insert(results.weather.end(), study.farm_run.understood.begin(), study.farm_run.understood.end());
    const auto both = [&](const auto& describe) {
        const std::string control = describe(study.control.info);
        return !results.twin() || describe(study.farm_run.info) == control
                   ? control
                   : "control: " + control + "; farm run: " + describe(study.farm_run.info);
    };
    results.stress = both([](const RunInfo& info) -> std::string {
        return info.stress == StressSource::Model         ? "the model's own"
               : info.stress == StressSource::Accumulated ? "the model's own, from its accumulation"
                                                          : "estimated by the neutral log law";
    });
    results.diffusion = both([](const RunInfo& info) -> std::string {
        return info.has_mixing ? "from the boundary-layer scheme's tendencies"
                               : "the remainder of the budget, so there is no residual";
    });
}

void diagnose_point(Study& study, Results& results) {
    const PointWeather& weather = *study.point;
    for (const Farm& farm : study.farms) {
        FarmResult& result = add_farm(results, study, farm);
        result.rows = point::rows_of(weather.series, weather.site, farm, study.settings.spin_up);
        result.overview = overview_of(result.rows);
        choose_inflow(result, study);
    }
    if (const int lost = results.farms.front().overview.flags.at(static_cast<std::size_t>(Flag::MissingData)); lost > 0)
        study.warnings.add(fmt::format("{} time(s) lack a speed or a direction, and are flagged missing_data.", lost));
    describe_inputs(study, results);
    results.stress = weather.series.all(point::Measure::FrictionVelocity).empty() ? "estimated from the wind"
                                                                                  : "from the file's friction velocity";
    results.diffusion = "none, since one point has no budget";
    results.assumptions = weather.assumptions;
    results.warnings = study.warnings;
}

Calibration stored_calibration(const Calibrations& stored, const std::string& farm, const std::string& path,
                               Warnings& warnings) {
    if (stored.contains(farm)) return stored.at(farm);
    if (stored.size() > 1)
        throw InputError(fmt::format("{} has no fit for farm \"{}\", and several for others", path, farm),
                         "Name the farms as in the twin's case, or keep one farm in the file.");
    warnings.add(fmt::format(
        "Farm \"{}\" takes the calibration of \"{}\". The interval is widened for that, as for other weather.", farm,
        stored.begin()->first));
    return stored.begin()->second;
}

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

/// The model of ζ to try first, or None for the best of the papers'. A calibration with no fit of the flow model keeps
/// `auto` to the models that it has.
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

void warn_of_coarse_levels(const Farm& farm, const Conditions& conditions, Warnings& warnings) {
    if (conditions.levels_in_layer < 5 || conditions.lowest_level > 0.2 * farm.footprint.layer_height) {
        warnings.add(
            fmt::format("The levels are too coarse for the farm layer of \"{}\": {:.0f} lie within it, the lowest at "
                        "{:.0f} m. U_F and β are rough. Use model levels.",
                        farm.name, conditions.levels_in_layer, conditions.lowest_level));
    }
}

void check_times(const std::vector<Sample>& control, const std::vector<Sample>& farm_run, Study& study) {
    const auto shared = std::count_if(farm_run.begin(), farm_run.end(), [&](const Sample& sample) {
        return std::binary_search(control.begin(), control.end(), sample,
                                  [](const Sample& a, const Sample& b) { return a.time < b.time; });
    });
    if (shared == 0) {
        throw InputError(
            fmt::format("the twins have no time in common: {} runs from {} to {}, and {} from {} to {}",
                        study.control.files.front(), iso_time(control.front().time), iso_time(control.back().time),
                        study.farm_run.files.front(), iso_time(farm_run.front().time), iso_time(farm_run.back().time)),
            "Give runs of the same period, written at the same times.");
    }
    if (shared < static_cast<std::ptrdiff_t>(std::max(farm_run.size(), control.size()))) {
        study.warnings.add(
            fmt::format("The twins share {} of the control's {} times and the farm run's {}. Only those give β, M and "
                        "the twin's ζ.",
                        shared, control.size(), farm_run.size()));
    }
}

Results diagnose_study(Communicator& comm, Study& study, Stage stage, bool quiet) {
    const Case& settings = study.settings;
    const bool twin = !settings.farm_run.empty();
    if (settings.farm_layer_from_profile) layer_from_profile(comm, study, quiet);
    if (settings.at_point()) {
        Results results{stage};
        comm.on_root([&] { diagnose_point(study, results); });
        return results;
    }
    // Only the flow model needs the upper levels, and only those of the control run.
    const auto want_profiles = [&](bool wanted) {
        for (Farm& farm : study.farms) farm.footprint.profile_height = wanted ? flow::model_top : 0;
    };
    want_profiles(stage != Stage::Diagnose && settings.extractability.allows_flow());
    Reading control_reading(comm, study, study.control, {.quiet = quiet});
    want_profiles(false);
    std::optional<Reading> farm_reading;
    if (twin) farm_reading.emplace(comm, study, study.farm_run, ReadOptions{.quiet = quiet});

    Results results{stage};
    comm.on_root([&] {
        control_reading.save_cache();
        if (farm_reading) farm_reading->save_cache();
        auto control = control_reading.take_series(study);
        auto farm_run =
            farm_reading ? farm_reading->take_series(study) : std::vector<std::vector<Sample>>(control.size());
        if (twin) check_times(control.front(), farm_run.front(), study);
        if (twin && settings.farms.size() > 1)
            study.warnings.add(
                "The farms share one run, so each one's β also holds its neighbours' wakes. Under the flow model, a "
                "hindcast's power_alone is without them.");
        if (twin && settings.spin_up == 0)
            study.warnings.add(
                "spin_up is not set, so the first hours count, in which the wind has not yet adjusted to the farm and "
                "ζ is too high.");
        for (std::size_t n = 0; n < study.farms.size(); ++n) {
            FarmResult& result = add_farm(results, study, study.farms[n]);
            const Footprint& footprint = result.farm.footprint;
            find_starts(control[n], farm_run[n], study.warnings);
            const std::vector<RunState> undisturbed = project(control[n], footprint);
            const std::vector<RunState> slowed = project(farm_run[n], footprint);
            if (stage == Stage::Couple) {
                study.control.records.push_back(record_of(undisturbed));
                study.farm_run.records.push_back(record_of(slowed));
            }
            result.rows =
                diagnose(undisturbed, slowed, result.farm, settings.spin_up, twin && stage == Stage::Diagnose);
            if (twin)
                check_twins(result.farm, result.rows, control[n], farm_run[n],
                            {study.control.files.front(), study.farm_run.files.front()}, study.warnings);
            result.deficit = mean_deficit(control[n], farm_run[n], settings.spin_up);
            if (twin) measure_upstream(result.rows, result.farm, control[n], farm_run[n]);
            result.overview = overview_of(result.rows);
            warn_of_quality(result, study.warnings);
            warn_of_twin(result, settings, study.warnings);
            warn_if_control_holds(study, result.farm, result.rows, study.warnings);
            if (stage != Stage::Diagnose) choose_inflow(result, study);
            control[n] = farm_run[n] = {};
        }
        describe_inputs(study, results);
        results.warnings = study.warnings;
    });
    return results;
}

void hindcast_study(const Study& study, Results& results) {
    const Case& settings = study.settings;
    const ExtractabilitySpec& spec = settings.extractability;
    const std::string path = settings.resolve(spec.calibration);
    Calibrations stored = spec.calibration.empty() ? Calibrations() : read_calibrations(path);
    ZetaSource preferred = preferred_model(settings, stored, results.warnings);
    if (drop_volume_fits(stored, settings, path, results.warnings) &&
        (preferred == ZetaSource::None || preferred == ZetaSource::StressRatio))
        preferred = ZetaSource::Height;
    std::vector<Turbines> turbines;
    for (FarmResult& result : results.farms) {
        turbines.push_back(internal_model_for(result.farm, settings, result.rows));
        for (Row& row : result.rows) row.flow = {.twin_upstream = row.flow.twin_upstream};
        result.taken_by.clear();
        correct_for_cut_cells(result.rows, result.farm);
    }
    std::optional<Wakes> wakes;
    if (preferred == ZetaSource::Flow) wakes.emplace(study, results, turbines).compare_with_twin();
    std::vector<Calibration> calibrations;
    for (FarmResult& result : results.farms) {
        result.fitted = calibrate(result.rows, result.farm.footprint);
        for (auto& [model, fit] : result.fitted)
            fit.shaded = model != ZetaSource::Flow && settings.farms.size() + settings.neighbours.size() > 1;
        calibrations.push_back(stored.empty() ? result.fitted
                                              : stored_calibration(stored, result.farm.name, path, results.warnings));
    }
    if (wakes) wakes->solve(calibrations);
    for (std::size_t n = 0; n < results.farms.size(); ++n) {
        FarmResult& result = results.farms[n];
        const Farm& farm = result.farm;
        hindcast(result.rows, farm, *turbines[n].model,
                 {settings.internal.gamma, preferred, spec.zeta, calibrations[n], &turbines[n].layout,
                  !stored.empty() && !stored.contains(farm.name), settings.farms.size() > 1});
        correct_inflow(result.rows, farm, *turbines[n].model);
        result.overview = overview_of(result.rows);
        result.energy = account_energy(result.rows);
        warn_of_hindcast(result, settings, calibrations[n], results.warnings);
        if (wakes) warn_of_flow(result, settings, results.warnings);
    }
    share_among_turbines(settings, turbines, wakes ? &*wakes : nullptr, results);
    if (!wakes && !results.twin()) return;
    results.map = blank_map(study, wakes ? wakes->neighbours() : std::vector<Farm>());
    if (wakes) wakes->draw(results.map);
    if (results.twin()) draw_twin(study, results.farms.front().rows, results.map);
}

}  // namespace twoscale
