#include "adapters/runs/formats.hpp"

#include <cstdlib>

#include "adapters/cf/contents.hpp"
#include "adapters/cf/output.hpp"
#include "adapters/files/files.hpp"
#include "adapters/mpas/files.hpp"
#include "adapters/mpas/output.hpp"
#include "adapters/wrf/domain.hpp"
#include "adapters/wrf/streams.hpp"

namespace twoscale {
namespace {

/// TWOSCALE_LIBRARY_READS=1 has the NetCDF library read each box of values by itself.
bool direct_reads() {
    return std::getenv("TWOSCALE_LIBRARY_READS") == nullptr;
}

OpenWeather open_wrf(const Case& settings, bool has_farm) {
    const WrfSpec& wrf = settings.wrf;
    return wrf_weather({has_farm, settings.surface_z0, wrf.pert_coriolis || known(wrf.geostrophic_wind),
                        wrf.geostrophic_wind, direct_reads()});
}

Grid wrf_grid(const std::string& path, const Case& /*settings*/) {
    Dataset file(path);
    return read_wrf_grid(file);
}

OpenWeather open_mpas(const Case& settings, bool has_farm) {
    return mpas_weather({has_farm, settings.surface_z0, grid_file(settings)});
}

OpenWeather open_cf(const Case& settings, bool has_farm) {
    return cf_weather(cf_options(settings, has_farm));
}

Grid cf_grid(const std::string& path, const Case& settings) {
    return open_cf(settings, false)({path})->grid();
}

}  // namespace

std::string grid_file(const Case& settings) {
    return settings.grid.empty() ? ""
                                 : find_files({settings.grid}, settings.folder(), settings.path + ": grid").front();
}

CfOptions cf_options(const Case& settings, bool has_farm) {
    return {has_farm,
            settings.cf.variables,
            settings.cf.member,
            settings.cf.winds,
            settings.surface_z0,
            direct_reads(),
            settings.cf.accumulation,
            settings.cf.height_above,
            settings.cf.direction,
            settings.cf.heat_accumulation,
            settings.cf.accumulation_period,
            settings.cf.heat_positive,
            settings.extractability.allows_flow() || !settings.extractability.calibration.empty()};
}

const OutputFormat& format_of(const Case& settings) {
    static const std::vector<OutputFormat> formats{
        {WeatherKind::Wrf, [](const std::string& path, const Case&) { return wrf_inventory(path); }, open_wrf,
         wrf_grid},
        // Its grid is a chart of the farms' surroundings, and no file holds that.
        {WeatherKind::Mpas, [](const std::string& path, const Case&) { return mpas_inventory(path); }, open_mpas,
         [](const std::string&, const Case&) { return Grid(); }},
        {WeatherKind::Cf,
         [](const std::string& path, const Case& own) { return cf_inventory(path, cf_options(own, false)); }, open_cf,
         cf_grid}};
    const auto found = std::find_if(formats.begin(), formats.end(),
                                    [&](const OutputFormat& format) { return format.model == settings.model; });
    return formats.at(found - formats.begin());
}

}  // namespace twoscale
