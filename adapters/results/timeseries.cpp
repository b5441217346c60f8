#include "adapters/results/timeseries.hpp"

#include <endian.h>
#include <fcntl.h>
#include <fmt/core.h>

#include <bit>
#include <charconv>
#include <cstring>

#include "adapters/netcdf/classic.hpp"
#include "adapters/netcdf/writing.hpp"
#include "adapters/results/cell.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Column = TimeseriesFormat::Column;

std::vector<Column> columns_of(Stage stage, bool climate) {
    std::vector<Column> columns{
        {"U_F0", "m s-1", "farm-layer wind speed in the control run", [](const Row& r) { return r.control.speed; }},
        {"U_F", "m s-1", "farm-layer wind speed in the farm run", [](const Row& r) { return r.farm.speed; }},
        {"direction0", "degree", "hub-height wind from, in the control run",
         [](const Row& r) { return r.control.direction; }},
        {"direction", "degree", "hub-height wind from, in the farm run", [](const Row& r) { return r.farm.direction; }},
        {"beta", "1", "wind-speed reduction factor of the twin", &Row::beta},
        {"C_f0", "1", "undisturbed surface friction coefficient", &Row::cf0},
        {"M", "1", "momentum availability factor", &Row::m},
        {"M_budget", "1", "momentum availability factor from the five terms", &Row::m_budget},
        {"zeta", "1", "wind extractability factor of the twin", &Row::zeta},
        {"tau_w0", "Pa", "streamwise surface stress in the control run", [](const Row& r) { return r.control.tau_w; }},
        {"tau_w", "Pa", "streamwise surface stress in the farm run", [](const Row& r) { return r.farm.tau_w; }},
        {"thrust", "Pa", "turbine drag per farm area", [](const Row& r) { return r.farm.thrust; }}};
    for (RunState Row::*run : {&Row::farm, &Row::control}) {
        const bool control = run == &Row::control;
        const auto add = [&](const std::string& name, const std::string& meaning, double Budget::*term) {
            columns.push_back({name + (control ? "0" : ""), "Pa",
                               meaning + (control ? " in the control run" : " in the farm run"),
                               [run, term](const Row& r) { return (r.*run).budget.*term; }});
        };
        add("X_adv", "momentum supplied by advection", &Budget::advection);
        add("X_dif", "momentum supplied by diffusion", &Budget::diffusion);
        add("X_pgf", "momentum supplied by the pressure gradient", &Budget::pressure);
        add("X_cor", "momentum supplied by the Coriolis force", &Budget::coriolis);
        add("X_uns", "momentum supplied by unsteadiness", &Budget::unsteadiness);
        add("residual", "the five terms less the sink", &Budget::residual);
    }
    columns.push_back({"length", "m", "length of the farm along the wind", &Row::length});
    columns.push_back({"stress_ratio", "1", "undisturbed stress at the control volume's top over that at the surface",
                       &Row::stress_ratio});
    columns.push_back({"h0", "m", "undisturbed boundary-layer height",
                       [](const Row& r) { return r.control.conditions.boundary_layer_height; }});
    columns.push_back({"density", "kg m-3", "air density in the farm layer",
                       [](const Row& r) { return r.control.conditions.density; }});
    columns.push_back({"power_fitch", "MW", "power that the Fitch scheme reports",
                       [](const Row& r) { return r.farm.conditions.model_power / 1e6; }});
    const Column twin_upstream{"upstream_slowdown_twin", "1",
                               "share by which the wind 2 km ahead is slower in the farm run",
                               [](const Row& r) { return r.flow.twin_upstream; }};
    if (stage == Stage::Diagnose) {
        columns.push_back(twin_upstream);
        return columns;
    }

    const auto add = [&](const char* name, const char* units, const char* meaning, double Coupled::*member) {
        columns.push_back({name, units, meaning, [member, scale = units[0] == 'M' ? 1e-6 : 1](const Row& r) {
                               return scale * (r.coupled.*member);
                           }});
    };
    add("zeta_used", "1", "wind extractability factor of the coupled solution", &Coupled::zeta);
    add("beta_coupled", "1", "coupled wind-speed reduction factor", &Coupled::beta);
    add("C_T_star", "1", "internal thrust coefficient", &Coupled::ct_star);
    columns.push_back({"eta_ext", "1", "external efficiency", [](const Row& r) { return cube(r.coupled.beta); }});
    add("eta_int", "1", "internal efficiency", &Coupled::eta_int);
    add("eta_rot", "1", "rotor efficiency", &Coupled::eta_rot);
    add("power_gross", "MW", "power with each turbine alone in the undisturbed wind", &Coupled::power_gross);
    add("power_no_blockage", "MW", "power with turbine wakes but no farm-scale slowdown", &Coupled::power_no_blockage);
    add("power", "MW", "coupled power", &Coupled::power);
    add("power_optimal", "MW", "coupled power at the best thrust setting", &Coupled::power_optimal);
    add("U_corrected", "m s-1", "free-stream speed for a wake model", &Coupled::free_stream);
    if (stage == Stage::Couple) {
        columns.push_back({"z0", "m", "roughness of the farm in the farm run", &Row::z0});
        columns.push_back({"z0_next", "m", "roughness of the farm for the next run", &Row::z0_next});
        columns.push_back({"drag", "1", "coefficient of the drag at rotor height in the farm run", &Row::drag});
        columns.push_back(
            {"drag_next", "1", "coefficient of the drag at rotor height for the next run", &Row::drag_next});
    }
    add("power_alone", "MW", "coupled power without the wakes of other farms", &Coupled::power_alone);
    add("zeta_alone", "1", "wind extractability factor without the wakes of other farms", &Coupled::zeta_alone);
    columns.push_back({"upstream_slowdown", "1", "share by which the farm slows the wind 2 km ahead, by the flow model",
                       [](const Row& r) { return r.flow.upstream; }});
    columns.push_back(twin_upstream);
    columns.push_back({"U_rotor0", "m s-1", "rotor-equivalent wind speed in the control run",
                       [](const Row& r) { return r.control.conditions.rotor_speed; }});
    if (climate) columns.push_back({"hours", "h", "part of a year for which the state stands", &Row::hours});
    return columns;
}

std::string file_list(const std::vector<std::string>& files) {
    return files.size() <= 200 ? join(files, "\n")
                               : fmt::format("{} files, from\n{}\nto\n{}", files.size(), files.front(), files.back());
}

void record_provenance(const netCDF::NcFile& file, const Results& results, bool climate) {
    file.putAtt("Conventions", "CF-1.8");
    if (!climate) file.putAtt("featureType", "timeSeries");
    file.putAtt("title", "Two-scale momentum budget of wind farms");
    file.putAtt("source", "twoscale " + results.version);
    file.putAtt("history", fmt::format("twoscale {} {}", results.command(), results.case_path));
    file.putAtt("twoscale_version", results.version);
    file.putAtt("case", results.case_text);
    if (!results.control_files.empty()) file.putAtt("control_files", file_list(results.control_files));
    if (results.twin()) file.putAtt("farm_run_files", file_list(results.farm_run_files));
    file.putAtt("surface_stress", results.stress);
    file.putAtt("X_dif_source", results.diffusion);
    if (results.stage != Stage::Diagnose) file.putAtt("comment", loss_meaning);
    if (!results.assumptions.empty()) file.putAtt("assumptions", join(results.assumptions, "\n"));
    if (!results.warnings.all().empty()) file.putAtt("warnings", join(results.warnings.all(), "\n"));
}

netCDF::NcVar add_flags(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape, const char* name,
                        const char* meaning, const std::vector<std::string>& labels) {
    netCDF::NcVar variable = file.addVar(name, netCDF::ncByte, shape);
    std::vector<signed char> values(labels.size());
    for (std::size_t n = 0; n < values.size(); ++n) values[n] = static_cast<signed char>(n);
    variable.putAtt("long_name", meaning);
    variable.putAtt("flag_values", netCDF::ncByte, values.size(), values.data());
    variable.putAtt("flag_meanings", join(labels, " "));
    return variable;
}

/// Among the meanings that `define_columns` gives.
int source_code(const Coupled& coupled) {
    if (coupled.source == ZetaSource::Flow) return coupled.calibrated ? 10 : 9;
    return static_cast<int>(coupled.source) + (coupled.calibrated ? 4 : 0);
}

std::vector<netCDF::NcVar> define_columns(const netCDF::NcFile& file, const std::vector<netCDF::NcDim>& shape,
                                          const std::vector<Column>& columns, const Results& results) {
    std::vector<std::string> flags(flag_count);
    for (int flag = 0; flag < flag_count; ++flag) flags[flag] = name_of(static_cast<Flag>(flag));
    std::vector variables{add_flags(file, shape, "flag", "why a time needs care", flags)};
    if (results.stage != Stage::Diagnose) {
        variables.push_back(
            add_flags(file, shape, "zeta_source", "where zeta_used came from",
                      {"none", "twin", "stress_ratio", "height", "rossby", "given", "stress_ratio_calibrated",
                       "height_calibrated", "rossby_calibrated", "flow", "flow_calibrated"}));
    }
    for (const Column& column : columns) {
        const netCDF::NcVar& variable = variables.emplace_back(file.addVar(column.name, netCDF::ncDouble, shape));
        variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
        variable.putAtt("long_name", column.meaning);
        variable.putAtt("units", column.units);
        if (column.name.starts_with("direction")) variable.putAtt("standard_name", "wind_from_direction");
        if (column.name.starts_with("X_dif")) variable.putAtt("comment", results.diffusion);
        if (column.name.starts_with("tau_w")) variable.putAtt("comment", results.stress);
    }
    for (const netCDF::NcVar& variable : variables) variable.putAtt("coordinates", "lat lon farm_name");
    return variables;
}

TimeseriesFormat format_of(const Results& results) {
    return {results.stage, weighted_states(results.farms.front().rows)};
}

}  // namespace

TimeseriesFormat::TimeseriesFormat(Stage stage, bool climate)
    : solved_(stage != Stage::Diagnose), climate_(climate), columns_(columns_of(stage, climate)) {}

std::string TimeseriesFormat::csv_header() const {
    std::string text = "time,farm,flag";
    for (const Column& column : columns_) text += "," + column.name;
    return text + (solved_ ? ",zeta_source\n" : "\n");
}

void TimeseriesFormat::append_csv(std::string& text, const std::string& farm, const std::vector<Row>& rows) const {
    const std::string name = "," + text_cell(farm) + ",";
    for (const Row& row : rows) {
        text.append(climate_ ? "" : iso_time(row.time())).append(name).append(name_of(row.flag));
        for (const Column& column : columns_) {
            std::array<char, 32> cell{','};
            const double value = column.value(row) + 0.0;  // which turns −0 into 0
            text.append(cell.data(),
                        known(value) ? std::to_chars(&cell[1], &cell.back(), value, std::chars_format::general, 7).ptr
                                     : &cell[1]);
        }
        text += solved_ ? "," + source_name(row.coupled) + "\n" : "\n";
    }
}

std::vector<std::uint64_t> TimeseriesFormat::begin_netcdf(const std::string& path, const Results& results,
                                                          std::size_t times) const {
    std::vector<int> ids;
    write_netcdf(path, true, [&](netCDF::NcFile& file) {
        std::size_t longest = 1;
        for (const FarmResult& result : results.farms) longest = std::max(longest, result.farm.name.size());
        const netCDF::NcDim farm = file.addDim("farm", results.farms.size());
        const netCDF::NcDim rows = file.addDim(climate_ ? "state" : "time", times);
        const netCDF::NcVar time = file.addVar(rows.getName(), netCDF::ncDouble, rows);
        if (climate_) {
            time.putAtt("long_name", "number of the wind climate's state");
        } else {
            describe_time(time);
        }
        const netCDF::NcVar name =
            file.addVar("farm_name", netCDF::ncChar, {farm, file.addDim("name_length", longest)});
        name.putAtt("long_name", "farm");
        if (!climate_) name.putAtt("cf_role", "timeseries_id");
        name.putAtt("_Encoding", "utf-8");
        const auto place = [&](const char* short_name, const char* standard, const char* units) {
            netCDF::NcVar variable = file.addVar(short_name, netCDF::ncDouble, farm);
            variable.putAtt("standard_name", standard);
            variable.putAtt("units", units);
            return variable;
        };
        const netCDF::NcVar latitude = place("lat", "latitude", "degrees_north");
        const netCDF::NcVar longitude = place("lon", "longitude", "degrees_east");
        ids.push_back(time.getId());
        for (const netCDF::NcVar& variable : define_columns(file, {farm, rows}, columns_, results))
            ids.push_back(variable.getId());
        record_provenance(file, results, climate_);
        file.enddef();
        for (std::size_t n = 0; n < results.farms.size(); ++n) {
            const FarmResult& result = results.farms[n];
            name.putVar({n, 0}, {1, longest}, (result.farm.name + std::string(longest, '\0')).data());
            latitude.putVar({n}, result.position.y);
            longitude.putVar({n}, result.position.x);
        }
    });
    const ClassicLayout layout =
        read_classic_layout(Descriptor(path, O_RDONLY), std::filesystem::file_size(path), path).value();
    std::vector<std::uint64_t> places(ids.size());
    std::transform(ids.begin(), ids.end(), places.begin(), [&](int id) { return layout.places.at(id).begin; });
    return places;
}

void TimeseriesFormat::write_netcdf_rows(const SharedFile& file, const std::vector<std::uint64_t>& places,
                                         std::size_t farm, std::size_t first, std::size_t times,
                                         const std::vector<Row>& rows) const {
    auto place = places.begin();
    std::string bytes;
    const auto write = [&](std::size_t before, auto stored) {
        constexpr std::size_t size = sizeof stored(Row());
        bytes.resize(rows.size() * size);
        for (std::size_t n = 0; n < rows.size(); ++n) {
            const auto value = stored(rows[n]);
            std::memcpy(&bytes[n * size], &value, size);
        }
        file.write_at(*place + before * size, bytes);
    };
    const auto big_endian = [](double value) { return htobe64(std::bit_cast<std::uint64_t>(value)); };
    if (farm == 0) write(first, [&](const Row& row) { return big_endian(static_cast<double>(row.time())); });
    const auto write_next = [&](auto stored) {
        ++place;
        write(farm * times + first, stored);
    };
    write_next([](const Row& row) { return static_cast<char>(row.flag); });
    if (solved_) write_next([](const Row& row) { return static_cast<char>(source_code(row.coupled)); });
    for (const Column& column : columns_)
        write_next([&](const Row& row) { return big_endian(value_or(column.value(row), NC_FILL_DOUBLE)); });
}

void write_csv(const std::string& path, const Results& results) {
    const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
    const TimeseriesFormat format = format_of(results);
    file.write(format.csv_header());
    for (const FarmResult& result : results.farms) {
        std::string text;
        format.append_csv(text, result.farm.name, result.rows);
        file.write(text);
    }
}

void write_timeseries(const std::string& path, const Results& results) {
    const TimeseriesFormat format = format_of(results);
    const std::size_t times = results.farms.front().rows.size();
    const std::vector<std::uint64_t> places = format.begin_netcdf(path, results, times);
    const SharedFile file(path);
    for (std::size_t farm = 0; farm < results.farms.size(); ++farm)
        format.write_netcdf_rows(file, places, farm, 0, times, results.farms[farm].rows);
}

}  // namespace twoscale
