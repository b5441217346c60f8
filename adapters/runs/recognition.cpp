#include "adapters/runs/recognition.hpp"

#include "adapters/cf/contents.hpp"
#include "adapters/mpas/files.hpp"
#include "adapters/netcdf/dataset.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/series/files.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What a file holds, from what says least about the model to what says most.
enum class Holds { Unknown, OtherNetcdf, PartOfSeries, PartOfWrf, Climate, Series, Levels, Mpas, Wrf };

Holds contents_of(const std::string& path, const Case& settings) {
    if (is_grib(path)) return Holds::Levels;
    const bool netcdf = is_netcdf(path);
    bool of_wrf = false;
    if (netcdf) {
        Dataset file(path, false);
        if (file.find("U") != nullptr && file.find("PH") != nullptr) return Holds::Wrf;
        if (is_mpas(file)) return Holds::Mpas;
        of_wrf = known(file.number(nullptr, "DX")) && (file.find("U") != nullptr || file.find("Times") != nullptr);
    }
    const auto has_levels = [&] { return netcdf && cf_inventory(path, cf_options(settings, false)).lead > 0; };
    // Winds at fixed heights on a grid can be read either way.
    if ((settings.stated.contains("cf") || !settings.farm_run.empty()) && has_levels()) return Holds::Levels;
    const point::Kind kind = point::kind_of(path);
    if (kind == point::Kind::Series) return Holds::Series;
    if (kind == point::Kind::Climate) return Holds::Climate;
    if (!settings.stated.contains("series") && has_levels()) return Holds::Levels;
    if (of_wrf) return Holds::PartOfWrf;
    return kind == point::Kind::Part ? Holds::PartOfSeries : netcdf ? Holds::OtherNetcdf : Holds::Unknown;
}

}  // namespace

WeatherKind model_of(const std::vector<std::string>& files, const Case& settings) {
    Holds most = Holds::Unknown;
    std::map<std::string, int> seen;  // a few stand for all whose names differ only in their digits
    for (const std::string& path : files) {
        std::string name = path;
        std::erase_if(name, [](char c) { return c >= '0' && c <= '9'; });
        if (most != Holds::Wrf && ++seen[name] <= 4) most = std::max(most, contents_of(path, settings));
    }
    if (most == Holds::Wrf || most == Holds::PartOfWrf) return WeatherKind::Wrf;
    if (most == Holds::Mpas) return WeatherKind::Mpas;
    if (most == Holds::Levels) return WeatherKind::Cf;
    if (most == Holds::Climate) return WeatherKind::Climate;
    if (settings.stated.contains("climate") && most != Holds::Series) return WeatherKind::Climate;
    if (most == Holds::Series || most == Holds::PartOfSeries || settings.stated.contains("series"))
        return WeatherKind::Series;
    if (most == Holds::OtherNetcdf || settings.stated.contains("cf")) return WeatherKind::Cf;
    const bool runs = files.empty() || !settings.farm_run.empty() || contains(files.front(), "wrfout");
    return runs ? WeatherKind::Wrf : WeatherKind::Series;
}

}  // namespace twoscale
