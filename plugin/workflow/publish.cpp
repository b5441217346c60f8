#include "plugin/workflow/publish.hpp"

#include "adapters/report/report.hpp"
#include "adapters/results/netcdf_results.hpp"
#include "adapters/results/turbine_table.hpp"
#include "adapters/state/stored.hpp"

namespace twoscale {

void check_output(const Job& job, Stage stage, const std::vector<std::string>& more) {
    const Case& settings = job.settings;
    const bool twin = !settings.farm_run.empty();
    std::vector<std::string> names = resource_names(settings.farms.size() + settings.clusters.size(), stage);
    names.insert(names.end(), {"timeseries.csv", "timeseries.nc", "summary.json", "report.html"});
    if (stage != Stage::Diagnose) {
        names.emplace_back("turbine_energy.csv");
        if (settings.by_turbine() && settings.has_other_farms()) names.emplace_back("turbine_losses.csv");
        if (settings.turbine_series) names.emplace_back("turbine_series.nc");
        if (settings.simulation_outputs) names.insert(names.end(), {"turbine_data.nc", "simulation_outputs.yaml"});
        if (twin) names.emplace_back("calibration.json");
        if (twin || settings.extractability.allows_flow()) names.emplace_back("deficit.nc");
    }
    append(names, more);
    job.comm.on_root([&] {
        const ResultFolder folder(settings.output_folder(), job.inputs);
        for (const std::string& name : names) folder.require_free(name);
    });
}

std::string stage_results(const Job& job, const Results& results, const TableWriter& table, ResultFolder& folder) {
    Staging& staging = folder.staging();
    std::string csv = table.stage_texts(results, staging);
    write_netcdf_table(staging.path_for("timeseries.nc"), results, table);
    if (job.settings.turbine_series && table.has_turbines())
        write_turbine_series(staging.path_for("turbine_series.nc"), results, table);
    if (job.settings.simulation_outputs && table.has_turbines()) {
        write_turbine_data(staging.path_for("turbine_data.nc"), results, table);
        staging.write("simulation_outputs.yaml", simulation_outputs_text);
    }
    staging.write("report.html", report_html(results));
    if (!results.map.empty()) write_deficit(staging.path_for("deficit.nc"), results);
    Calibrations fitted;
    for (const FarmResult& result : results.farms) {
        if (!result.fitted.empty()) fitted[result.farm.name] = result.fitted;
    }
    if (const std::string text = turbine_energy_csv(results); !text.empty()) staging.write("turbine_energy.csv", text);
    if (const std::string text = turbine_losses_csv(results); !text.empty()) staging.write("turbine_losses.csv", text);
    if (!fitted.empty()) staging.write("calibration.json", calibrations_json(fitted));
    staging.write("summary.json", summary_json(results));  // last, so that it shows the set to be complete
    job.inputs.check_unchanged();
    folder.close();
    return csv;
}

}  // namespace twoscale
