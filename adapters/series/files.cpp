#include "adapters/series/files.hpp"

#include "adapters/files/files.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/series/array_wind.hpp"
#include "adapters/series/sectors.hpp"
#include "adapters/series/text_series.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/wasp/climate.hpp"
#include "adapters/windio/windio.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::size_t largest_series = 1024 * megabyte;
constexpr std::size_t largest_climate = 16 * megabyte;

enum class TextFormat { Table, Sectors, Tab, Lib, Wrg };

TextFormat text_format(const std::string& path, const std::string& head, const Choices& choices) {
    const std::string ending = lower_extension(path);
    if (ending == ".wrg" || ending == ".rsf") return TextFormat::Wrg;
    if (ending == ".lib" || ending == ".gwc") return TextFormat::Lib;
    // A table between tabs may end in .tab too. WAsP's title is free text, which may look like such a table's header.
    if (ending == ".tab" && (opens_as_tab(head) || text_kind(head, choices) != Kind::Series)) return TextFormat::Tab;
    return has_sector_header(head) && text_kind(head, choices) != Kind::Series ? TextFormat::Sectors
                                                                               : TextFormat::Table;
}

bool holds_arrays(const std::string& path) {
    if (is_grib(path))
        throw InputError("wrong-format", path + " is GRIB, and a series is read from NetCDF or text",
                         "Download it as NetCDF or CSV. For model levels on a grid, set model to cf.");
    return is_windio(path) || is_netcdf(path) || one_of(lower_extension(path), {".nc", ".nc4", ".zip", ".gz"});
}

}  // namespace

Kind kind_of(const std::string& path) {
    try {
        if (holds_arrays(path)) {
            Arrays file(path, {});
            return arrays_kind(file);
        }
        const std::string head = TextFile(path, largest_series).next();
        return text_format(path, head, {}) == TextFormat::Table ? text_kind(head, {}) : Kind::Climate;
    } catch (const InputError&) {
        return Kind::Other;
    }
}

bool lacks_height(const std::string& path) {
    try {
        Remarks ignored;
        const auto wind = read_wind(path, {}, {.climate = true, .sea = true}, ignored);
        if (const Climate* climate = std::get_if<Climate>(&wind)) return climate->heights.contains(0);
        const Series& series = std::get<Series>(wind);
        std::vector<const Channel*> speeds = series.all(Measure::Speed);
        append(speeds, series.all(Measure::East));
        return !speeds.empty() && !known(mean(collect(speeds, &Channel::height)));
    } catch (const InputError&) {
        return false;
    }
}

std::variant<Series, Climate> read_wind(const std::string& path, const Choices& choices, const Setting& setting,
                                        Remarks& remarks) {
    if (holds_arrays(path)) {
        Arrays file(path, choices);
        return read_arrays(file, choices, setting, remarks);
    }
    TextFile file(path, largest_series);
    std::string head = file.next();
    const TextFormat format = text_format(path, head, choices);
    if (format == TextFormat::Table)
        return parse_series(std::move(head), file, path, choices, setting.several, remarks);
    const std::string text = read_text(path, (format == TextFormat::Wrg ? 16 : 1) * largest_climate);
    if (format == TextFormat::Wrg) return parse_wrg(text, path, setting.turbines, remarks);
    if (format == TextFormat::Lib) return parse_lib(text, path, setting.sea ? 0 : setting.roughness, remarks);
    return format == TextFormat::Tab ? parse_tab(text, path) : parse_sectors(text, path, choices, remarks);
}

void check_named_columns(const std::string& source, const Choices& choices, const Remarks& remarks) {
    const std::vector<std::string>& names = remarks.headings.all();
    for (const Naming& stated : choices.columns) {
        if (one_of(stated.name, names)) continue;
        throw InputError(
            "no-such-column",
            source + " has no column " + in_quotes(stated.name) + ", which " + remarks.key("columns") + " names",
            names.empty() ? "Remove it." : "Did you mean " + quoted_list({nearest(stated.name, names)}) + "?");
    }
}

}  // namespace twoscale::point
