#include "adapters/series/files.hpp"

#include <fmt/format.h>

#include "adapters/files/files.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/series/netcdf_series.hpp"
#include "adapters/series/sectors.hpp"
#include "adapters/series/text_series.hpp"
#include "adapters/series/windio_wind.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/wasp/climate.hpp"
#include "adapters/windio/windio.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::size_t largest_series = 1024 * megabyte;
constexpr std::size_t largest_climate = 16 * megabyte;

bool ends_in(const std::string& path, const std::vector<std::string>& endings) {
    return one_of(lower_extension(path), endings);
}

bool is_resource(const std::string& path) {
    return is_windio(path) || (is_netcdf(path) && is_netcdf_resource(path));
}

/// A table between tabs may end in .tab too. WAsP's title is free text, which may look like such a table's header.
bool is_wasp(const std::string& path, const std::string& head, const Choices& choices) {
    if (ends_in(path, {".tab"})) return opens_as_tab(head) || text_kind(head, choices) != Kind::Series;
    return ends_in(path, {".lib", ".gwc", ".wrg", ".rsf"});
}

std::variant<Series, Climate> read_any(const std::string& path, const Choices& choices, const Setting& setting,
                                       Remarks& remarks) {
    if (is_grib(path))
        throw InputError("wrong-format", path + " is GRIB, and a series is read from NetCDF or text",
                         "Download it as NetCDF or CSV. For model levels on a grid, set model to cf.");
    if (is_resource(path)) return read_wind_resource(path, choices, setting, remarks);
    if (is_netcdf(path) || ends_in(path, {".nc", ".nc4", ".zip", ".gz"}))
        return read_netcdf_series(path, choices, setting.several, remarks);
    TextFile file(path, largest_series);
    const std::string head = file.next();
    if (is_wasp(path, head, choices)) {
        if (ends_in(path, {".wrg", ".rsf"}))
            return parse_wrg(read_text(path, 16 * largest_climate), path, setting.turbines, remarks);
        const std::string text = read_text(path, largest_climate);
        if (ends_in(path, {".tab"})) return parse_tab(text, path);
        return parse_lib(text, path, setting.sea ? 0 : setting.roughness, remarks);
    }
    if (has_sector_header(head) && text_kind(head, choices) != Kind::Series)
        return parse_sectors(read_text(path, largest_climate), path, choices, remarks);
    return parse_series(head, file, path, choices, setting.several, remarks);
}

}  // namespace

Kind kind_of(const std::string& path) {
    try {
        if (is_grib(path)) return Kind::Other;
        if (is_resource(path)) return is_dated_resource(path) ? Kind::Series : Kind::Climate;
        if (is_netcdf(path)) return netcdf_kind(path);
        const std::string head = TextFile(path, largest_series).next();
        if (is_wasp(path, head, {})) return Kind::Climate;
        const Kind kind = text_kind(head, {});
        return kind != Kind::Series && has_sector_header(head) ? Kind::Climate : kind;
    } catch (const InputError&) {
        return Kind::Other;
    }
}

std::variant<Series, Climate> read_wind(const std::string& path, const Choices& choices, const Setting& setting,
                                        Remarks& remarks) {
    auto wind = read_any(path, choices, setting, remarks);
    if (const Series* series = std::get_if<Series>(&wind); series != nullptr && !setting.several)
        check_columns_of({series, 1}, choices, remarks);
    return wind;
}

void check_columns_of(std::span<const Series> files, const Choices& choices, const Remarks& remarks) {
    std::vector<std::string> names;
    for (const Series& file : files) names.insert(names.end(), file.headings.begin(), file.headings.end());
    for (const Naming& stated : choices.columns) {
        if (one_of(stated.name, names)) continue;
        throw InputError("no-such-column",
                         fmt::format("{}{} has no column {}, which {} names", files.front().source,
                                     files.size() > 1 ? ", like the other files," : "", in_quotes(stated.name),
                                     remarks.key("columns")),
                         fmt::format("Did you mean {}?", quoted_list({nearest(stated.name, names)})));
    }
}

void check_summed_flux(const Series& series, const Choices& choices, const Remarks& remarks) {
    const Channel* flux = series.nearest(Measure::HeatFlux, 0);
    if (flux == nullptr || flux->name != "sshf" || choices.naming("sshf") != nullptr ||
        !series.all(Measure::InverseObukhovLength).empty())
        return;
    // ERA5-Land, which sums over the day, has no wind at 100 m and no friction velocity. A forecast's sums soon pass
    // all possible fluxes.
    const bool era5 = series.all(Measure::Speed).back()->height > 10 || !series.all(Measure::FrictionVelocity).empty();
    const bool impossible = std::any_of(remarks.faults.begin(), remarks.faults.end(), [&](const auto& entry) {
        return one_of(in_quotes(flux->name), entry.second.columns.all());
    });
    if (era5 && !impossible) return;
    throw InputError("summed-heat-flux",
                     series.source + ": \"sshf\" may be summed over more than the hour that ERA5 has",
                     fmt::format("Under {}, give it holds: downward_heat_flux if it is hourly, or else holds: none.",
                                 remarks.key("columns")));
}

bool lacks_height(const std::string& path) {
    try {
        Remarks ignored;
        const auto wind = read_wind(path, {}, {.climate = true, .sea = true}, ignored);
        if (const Climate* climate = std::get_if<Climate>(&wind)) return climate->heights.contains(0);
        const std::vector<Channel>& channels = std::get<Series>(wind).channels;
        const auto has_speed = [&](bool placed) {
            return std::any_of(channels.begin(), channels.end(), [&](const Channel& one) {
                return (one.measure == Measure::Speed || one.measure == Measure::East) && known(one.height) == placed;
            });
        };
        return has_speed(false) && !has_speed(true);
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace twoscale::point
