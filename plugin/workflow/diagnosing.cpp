#include "plugin/workflow/diagnosing.hpp"

#include <fmt/core.h>

#include "adapters/report/time_lines.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/steady.hpp"
#include "coupler/parallel/merging.hpp"
#include "coupler/theory/momentum.hpp"
#include "plugin/workflow/caveats.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/neighbours.hpp"
#include "plugin/workflow/point.hpp"
#include "plugin/workflow/point_rows.hpp"
#include "plugin/workflow/survey.hpp"
#include "plugin/workflow/twin_rows.hpp"

namespace twoscale {
namespace {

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

/// Sets each H_F from the control run's mean profile.
void layer_from_profile(const Workspace& workspace, Study& study, bool quiet) {
    for (Farm& farm : study.farms) farm.footprint.volume_height = 3.3 * farm.footprint.hub_height;
    auto profiles =
        study.settings.at_point() ? mean_point_profiles(workspace, study) : mean_profiles(workspace, study, quiet);
    workspace.comm.on_root([&] {
        for (std::size_t n = 0; n < profiles.size(); ++n) {
            // With no time after spin-up, it is a profile of no wind.
            if (profiles[n].empty())
                profiles[n].resize(static_cast<std::size_t>(study.farms[n].footprint.volume_height / profile_step));
            match_layer(study.farms[n], profiles[n], study);
        }
    });
    share(workspace.comm, study.farms);
}

void add_farms(Results& results, const Study& study) {
    for (const Farm& farm : study.farms) {
        FarmResult& result = results.farms.emplace_back(FarmResult{farm});
        const Window& window = farm.footprint.window;
        if (study.grid.geographic && !study.grid.centre.empty())
            result.position = study.grid.centre[study.grid.at(window.i + window.nx / 2, window.j + window.ny / 2)];
    }
}

void warn_of_quality(const FarmResult& result, Warnings& warnings) {
    const auto at = [&](double Conditions::*member, double share) {
        return quantile(collect(result.rows, [&](const Row& row) { return row.control.conditions.*member; }), share);
    };
    // Only some of the files may have the low levels.
    const double lowest =
        at(&Conditions::lowest_level, at(&Conditions::lowest_level, 0.5) > highest_first_level ? 0.5 : 0.9);
    warn_of_coarse_levels(result.farm,
                          {.lowest_level = lowest, .levels_in_layer = at(&Conditions::levels_in_layer, 0.5)}, warnings);
    if (result.overview.residual > 0.05) {
        warnings.add(
            fmt::format("The budget of farm \"{}\" closes only to {:.0f}% of the sink, so its five terms are no better "
                        "than that. β, M and ζ do not rest on them. "
                        "Check advection_order, and write output every 30 minutes or less.",
                        result.farm.name, 100 * result.overview.residual));
    }
    if (result.overview.flags.at(static_cast<std::size_t>(Flag::SpinUp)) == static_cast<int>(result.overview.times()))
        warnings.add(
            "Every time lies within spin_up, so there are no statistics. Give later times, or set spin_up: 0.");
    if (const int lost = result.overview.flags.at(static_cast<std::size_t>(Flag::MissingData)); lost > 0) {
        warnings.add(
            fmt::format("The output holds fill values or unwritten zeros over farm \"{}\" at {} time(s), which are "
                        "flagged missing_data.",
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

void describe_point(Study& study, Results& results) {
    const PointWeather& weather = *study.point;
    if (const int lost = results.farms.front().overview.flags.at(static_cast<std::size_t>(Flag::MissingData)); lost > 0)
        study.warnings.add(fmt::format("{} time(s) lack a speed or a direction, and are flagged missing_data.", lost));
    results.stress = weather.series.all(point::Measure::FrictionVelocity).empty() ? "estimated from the wind"
                                                                                  : "from the file's friction velocity";
    results.diffusion = "none, since one point has no budget";
    results.assumptions = weather.assumptions;
    results.at_point = true;
}

/// The times whose rows rank 0 is given: all of a short record, or else some of the twin's and some of all.
std::vector<Time> times_to_keep(const Study& study, const TwinRows* runs, std::size_t rows) {
    std::vector<Time> all = runs != nullptr ? times_of(*study.control.times) : study.point->series.times;
    if (rows <= most_plotted) return all;
    const std::vector<Time> even = even_choice(all, short_record);
    const std::vector<Time> telling = runs != nullptr ? runs->telling_times(short_record) : std::vector<Time>();
    std::vector<Time> times;
    std::set_union(even.begin(), even.end(), telling.begin(), telling.end(), std::back_inserter(times));
    return times;
}

/// Surveys the table, and gives rank 0 the rows of `kept`.
void survey_diagnosis(const Workspace& workspace, RowTable& table, Results& results, const std::vector<Time>& kept) {
    const std::size_t farms = results.farms.size();
    std::vector<std::map<Time, std::string>> chosen(farms);
    survey(workspace, table, results, [&](const Block& block) {
        for (std::size_t farm = 0; farm < farms; ++farm) {
            for (const Row& row : block.rows[farm]) {
                if (std::binary_search(kept.begin(), kept.end(), row.time()))
                    chosen[farm][row.time()] = pack_diagnosis({row});
            }
        }
    });
    for (std::size_t farm = 0; farm < farms; ++farm) {
        merge_on_root(table.comm, chosen[farm]);
        for (auto& [time, bytes] : std::exchange(chosen[farm], {})) {
            if (table.comm.is_root()) results.farms[farm].rows.push_back(unpack_diagnosis(std::move(bytes)).front());
        }
    }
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

RowTable diagnose_table(const Workspace& workspace, Study& study, Results& results, bool quiet) {
    Communicator& comm = workspace.comm;
    const Case& settings = study.settings;
    share(comm, study.farms);
    if (settings.farm_layer_from_profile) layer_from_profile(workspace, study, quiet);
    const auto runs =
        settings.at_point() ? nullptr : std::make_unique<TwinRows>(workspace, study, results.stage, quiet);
    add_farms(results, study);
    RowTable table = runs ? runs->tabulate(workspace, results) : tabulate_point(workspace, study);
    std::vector<Time> kept;
    comm.on_root([&] {
        describe_inputs(study, results);
        kept = times_to_keep(study, runs.get(), table.times());
    });
    share(comm, kept);
    survey_diagnosis(workspace, table, results, kept);
    if (results.stage == Stage::Diagnose) fit_twins(table, results, false);
    comm.on_root([&] {
        if (runs) {
            runs->check(results);
            for (const FarmResult& result : results.farms) {
                warn_of_quality(result, study.warnings);
                warn_of_twin(result, settings, study.warnings);
                warn_if_control_holds(study, result.farm, result.rows, study.warnings);
            }
        } else {
            describe_point(study, results);
        }
        results.warnings = study.warnings;
    });
    return table;
}

}  // namespace twoscale
