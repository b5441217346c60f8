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

Inventory inventory_of(const std::string& path, const Case& settings) {
    if (settings.model == WeatherKind::Wrf) return wrf_inventory(path);
    if (settings.model == WeatherKind::Mpas) return mpas_inventory(path);
    return cf_inventory(path, cf_options(settings, false));
}

OpenWeather opener_for(const Case& settings, bool has_farm) {
    const WrfSpec& wrf = settings.wrf;
    if (settings.model == WeatherKind::Wrf)
        return wrf_weather({has_farm, settings.surface_z0, wrf.pert_coriolis || known(wrf.geostrophic_wind),
                            wrf.geostrophic_wind, direct_reads()});
    if (settings.model == WeatherKind::Mpas) return mpas_weather({has_farm, settings.surface_z0, grid_file(settings)});
    return cf_weather(cf_options(settings, has_farm));
}

Grid stated_grid(const Case& settings) {
    // MPAS's grid is a chart of the farms' surroundings, and no file holds that.
    if (settings.grid.empty() || settings.model == WeatherKind::Mpas) return {};
    if (settings.model == WeatherKind::Cf) return opener_for(settings, false)({grid_file(settings)})->grid();
    return read_wrf_grid(grid_file(settings));
}

}  // namespace twoscale
