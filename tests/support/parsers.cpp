#include "tests/support/parsers.hpp"

#include "adapters/cf/methods.hpp"
#include "adapters/farm/farm_files.hpp"
#include "adapters/farm/geojson.hpp"
#include "adapters/farm/rotor_files.hpp"
#include "adapters/netcdf/classic.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/netcdf/units.hpp"
#include "adapters/series/dates.hpp"
#include "adapters/series/files.hpp"
#include "adapters/series/sectors.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/wasp/climate.hpp"
#include "adapters/wrf/fitch_files.hpp"
#include "adapters/wrf/namelist.hpp"
#include "config/case.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "coupler/series/screening.hpp"
#include "tests/support/scratch.hpp"

namespace twoscale::testing {

std::set<std::string> parse_every_way(const std::string& bytes) {
    static const Scratch scratch;
    const std::string path = scratch.write("input", bytes);
    std::set<std::string> accepted;
    const auto attempt = [&](const char* name, auto parse) {
        try {
            static_cast<void>(parse());
            accepted.insert(name);
        } catch (const InputError&) {
            return;
        }
    };
    const auto text = [&] { return decode_text(bytes, path); };
    attempt("case", [&] { return parse_case(text(), path); });
    attempt("curves", [&] { return read_datasheet({path, 240, 150}); });
    FarmFile map{path};
    attempt("GeoJSON", [&] { return read_geojson(text(), map, false); });
    attempt("polar", [&] { return parse_polar(text(), path); });
    attempt("namelist", [&] {
        if (namelist_numbers(text(), "windfarm_opt").empty()) throw InputError("missing-key", "the key is not set", "");
    });
    Account account;
    attempt("Fitch table", [&] { return parse_fitch_table(text(), path, account); });
    attempt("Fitch list", [&] { return parse_fitch_positions(text(), path); });
    attempt("Fitch cells", [&] { return parse_fitch_positions(text(), scratch / fitch_cell_list); });
    attempt("numbered list", [&] { return parse_fitch_positions(text(), scratch / "windturbines-ll.txt"); });
    attempt("thrust table", [&] { return read_thrust_table(path); });
    // The name decides between YAML and the formats that are told by their text.
    const std::string yaml = scratch.write("input.yaml", bytes);
    for (const std::string& file : {path, yaml}) {
        attempt("positions", [&] { return read_positions(file); });
        attempt("boundary", [&] { return read_boundary(file); });
        attempt("turbine", [&] { return read_datasheet({file, 100, 90}); });
    }
    attempt("chosen positions", [&] {
        return read_positions(path, {.select = {{"1", {"*", "0..9"}}},
                                     .columns = {{"x", "1"}, {"y", "2"}},
                                     .placed = true,
                                     .farm_crs = "EPSG:25833"});
    });
    point::Remarks remarks;
    const auto states = [&](const point::Climate& climate) { return point::states_of(climate, 90, {360, 2}, remarks); };
    attempt("tab", [&] { return states(point::parse_tab(text(), path)); });
    attempt("lib", [&] { return states(point::parse_lib(text(), path, 0, remarks)); });
    attempt("wrg", [&] { return states(point::parse_wrg(text(), path, {{430000, 6073000}}, remarks)); });
    attempt("sectors", [&] { return states(point::parse_sectors(text(), path, {}, remarks)); });
    const auto wind = [&](const std::string& file, const point::Choices& choices, const point::Setting& setting) {
        auto found = point::read_wind(file, choices, setting, remarks);
        if (const auto* climate = std::get_if<point::Climate>(&found)) return states(*climate);
        point::Series series = point::screened({std::get<point::Series>(found)}, {}, remarks);
        if (series.dated) point::settle_step(series, remarks);
        point::weigh_equally(series, remarks);
        return series;
    };
    if (!bytes.starts_with("CDF") && !bytes.starts_with("\x89HDF")) {  // which are the library's to parse
        for (const std::string& file : {path, yaml}) attempt("wind", [&] { return wind(file, {}, {}); });
        attempt("undated wind",
                [&] { return wind(path, {.direction = "to"}, {.climate = true, .several = bytes.size() % 2 == 0}); });
        const std::array orders{"day_first", "month_first", "year_first"};
        attempt("flagged wind", [&] {
            return wind(path, {{{"QC", "flag", missing, "", {"0", "ok", "empty"}}}, 1, orders.at(bytes.size() % 3)},
                        {});
        });
    }
    if (point::Stamps().add(bytes)) accepted.insert("date");
    if (bytes.starts_with("CDF"))
        attempt("classic header", [&] { return classic_length(path, static_cast<double>(bytes.size())); });
    // What a weather file is, and its attributes.
    static_cast<void>(time_method({{{"cell_methods", bytes}}}));
    attempt("foreign", [&] { refuse_foreign(path, ""); });
    attempt("time unit", [&] { return decode_times({1}, "Hours Since 2024-03-10 " + bytes.substr(0, 24), "", path); });
    attempt("absolute times", [&] {
        std::vector<double> values;
        for (const std::string& word : words(bytes)) values.push_back(parse_number(word).value_or(0));
        return decode_times(values, "day as %Y%m%d.%f", "", path);
    });
    return accepted;
}

}  // namespace twoscale::testing
