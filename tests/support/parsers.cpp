#include "support/parsers.hpp"

#include <fcntl.h>

#include "support/scratch.hpp"
#include "twoscale/adapters/cf/vocabulary.hpp"
#include "twoscale/adapters/farm_files/farm_files.hpp"
#include "twoscale/adapters/netcdf/classic.hpp"
#include "twoscale/adapters/netcdf/foreign.hpp"
#include "twoscale/adapters/netcdf/units.hpp"
#include "twoscale/adapters/point/dates.hpp"
#include "twoscale/adapters/point/files.hpp"
#include "twoscale/adapters/point/sectors.hpp"
#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/turbines/curves.hpp"
#include "twoscale/adapters/turbines/geojson.hpp"
#include "twoscale/adapters/turbines/rotor_files.hpp"
#include "twoscale/adapters/wasp/climate.hpp"
#include "twoscale/adapters/wrf/fitch_files.hpp"
#include "twoscale/adapters/wrf/namelist.hpp"
#include "twoscale/config/case.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/point/screening.hpp"

namespace twoscale::testing {

int parse_every_way(const std::string& bytes) {
    static const Scratch scratch;
    const std::string path = scratch.write("input", bytes);
    int accepted = 0;
    const auto attempt = [&](auto parse) {
        try {
            static_cast<void>(parse());
            ++accepted;
        } catch (const InputError&) {
            return;
        }
    };
    const auto text = [&] { return decode_text(bytes, path); };
    attempt([&] { return parse_case(text(), path); });
    attempt([&] { return parse_position_table(text(), path); });
    attempt([&] { return parse_curves(text(), path, 240); });
    attempt([&] { return parse_geojson(text(), path); });
    attempt([&] { return parse_polar(text(), path); });
    attempt([&] { return namelist_numbers(text(), "windfarm_opt"); });
    attempt([&] { return parse_fitch_table(text(), path); });
    attempt([&] { return parse_fitch_positions(text(), path); });
    attempt([&] { return read_thrust_table(path); });
    // The name decides between YAML and the formats that are told by their text.
    for (const std::string& file : {path, scratch.write("input.yaml", bytes)}) {
        attempt([&] { return read_positions(file); });
        attempt([&] { return read_boundary(file); });
        attempt([&] { return read_turbine({file, 100, 90}); });
    }
    attempt([&] {
        return read_positions(path, {.select = {{"1", {"*", "0..9"}}}, .columns = {{"x", "1"}, {"y", "2"}}});
    });
    point::Remarks remarks;
    const auto states = [&](const point::Climate& climate) { return point::states_of(climate, 90, {360, 2}, remarks); };
    attempt([&] { return states(point::parse_tab(text(), path, remarks)); });
    attempt([&] { return states(point::parse_lib(text(), path, missing, remarks)); });
    attempt([&] { return states(point::parse_sectors(text(), path, remarks)); });
    for (const std::string& file : {path, scratch / "input.yaml"}) {
        if (bytes.starts_with("CDF") || bytes.starts_with("\x89HDF")) break;  // which are the library's to parse
        attempt([&] {
            auto wind = point::read_wind(file, {}, {}, remarks);
            if (const auto* climate = std::get_if<point::Climate>(&wind)) return states(*climate);
            point::Series series = point::screened({std::get<point::Series>(wind)}, {}, remarks);
            point::settle_step(series, remarks);
            point::weigh_equally(series, remarks);
            return series;
        });
    }
    static_cast<void>(point::parse_stamp(bytes));
    if (bytes.starts_with("CDF"))
        attempt([&] { return read_classic_layout(Descriptor(path, O_RDONLY), bytes.size(), path); });
    // What a weather file is, and its attributes. None of these counts as accepting the bytes.
    static_cast<void>(time_method({{{"cell_methods", bytes}}}));
    attempt([&] { refuse_foreign(path, ""); });
    attempt([&] { return decode_times({missing}, "Hours Since 2024-03-10 " + bytes.substr(0, 24), "", path); });
    attempt([&] {
        std::vector<double> values;
        for (const std::string& word : words(bytes)) values.push_back(parse_number(word).value_or(0));
        values.push_back(missing);
        return decode_times(values, "day as %Y%m%d.%f", "", path);
    });
    return accepted;
}

}  // namespace twoscale::testing
