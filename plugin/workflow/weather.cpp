#include "plugin/workflow/weather.hpp"

#include "adapters/cf/contents.hpp"
#include "adapters/wrf/streams.hpp"
#include "coupler/core/text.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {

OpenWeather weather_for(const Case& settings, bool has_farm) {
    if (settings.model == "cf") return cf_weather(cf_options(settings, has_farm));
    return wrf_weather({has_farm, settings.surface_z0,
                        settings.wrf.pert_coriolis || known(settings.wrf.geostrophic_wind),
                        settings.wrf.geostrophic_wind, direct_reads()});
}

void group_run(Run& run, const Case& settings, Warnings& warnings) {
    const CfOptions options = cf_options(settings, run.has_farm);
    // cfgrib and NCEP leave an index beside each GRIB file, which a pattern matches too.
    const auto is_index = [](const std::string& path) { return path.ends_with(".idx"); };
    if (!std::all_of(run.files.begin(), run.files.end(), is_index)) std::erase_if(run.files, is_index);
    run.groups = group_files(
        run.files,
        [&](const std::string& path) {
            return settings.model == "cf" ? cf_inventory(path, options) : wrf_inventory(path);
        },
        warnings);
    const auto lead = std::find(run.files.begin(), run.files.end(), run.groups.front().front());
    std::rotate(run.files.begin(), lead, lead + 1);
}

Footprint footprint_in(const Run& run, const Farm& farm) {
    Footprint footprint = farm.footprint;
    footprint.window.i += static_cast<int>(run.shift.x);
    footprint.window.j += static_cast<int>(run.shift.y);
    return footprint;
}

void record_understood(Run& run, const std::vector<Understood>& rows) {
    for (const Understood& row : rows)
        std::erase_if(run.understood, [&](const auto& old) { return old[1] == row.quantity; });
    for (const Understood& row : rows) {
        run.understood.push_back({run.has_farm ? "Farm run" : "Control", row.quantity, printable(row.variable),
                                  printable(row.unit, 24), row.datum, row.typical});
    }
}

}  // namespace twoscale
