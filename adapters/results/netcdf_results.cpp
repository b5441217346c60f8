#include "adapters/results/netcdf_results.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/netcdf/writing.hpp"
#include "adapters/results/answer.hpp"
#include "adapters/results/raster.hpp"
#include "adapters/results/turbine_table.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/version.hpp"
#include "coupler/farm/ground.hpp"

namespace twoscale {
namespace {

using netCDF::NcDim;
using netCDF::NcFile;
using netCDF::NcVar;
using Texts = std::vector<std::pair<const char*, std::string>>;

/// Gives a file or a variable those of the attributes that are not empty.
template <class Owner>
const Owner& put_texts(const Owner& owner, const Texts& texts) {
    for (const auto& [name, text] : texts) {
        if (!text.empty()) owner.putAtt(name, text);
    }
    return owner;
}

void describe_file(const NcFile& file, const char* title, const Results& results) {
    put_texts(file, {{"Conventions", "CF-1.8"},
                     {"title", title},
                     {"source", std::string("twoscale ") + version()},
                     {"history", fmt::format("twoscale {} {}", results.command(), results.case_path)}});
}

template <class Value>
std::vector<Value> with_fill(std::vector<Value> values, Value fill) {
    std::ranges::replace_if(
        values, [](Value value) { return !known(value); }, fill);
    return values;
}

NcVar add_doubles(const NcFile& file, const std::string& name, const std::vector<NcDim>& shape, const Texts& texts) {
    return put_texts(file.addVar(name, netCDF::ncDouble, shape), texts);
}

/// A dimension whose variable counts from 0.
NcDim add_numbered(const NcFile& file, const char* name, std::size_t size, const char* meaning) {
    std::vector<int> numbers(size);
    std::iota(numbers.begin(), numbers.end(), 0);
    const NcDim dimension = file.addDim(name, size);
    put_texts(file.addVar(name, netCDF::ncInt, dimension), {{"long_name", meaning}}).putVar(numbers.data());
    return dimension;
}

/// The times, or a climate's states.
NcDim add_rows(const NcFile& file, const std::vector<double>& times, bool climate) {
    if (climate) return add_numbered(file, "state", times.size(), "number of the wind climate's state");
    const NcDim rows = file.addDim("time", times.size());
    describe_time(add_doubles(file, "time", {rows}, {}));
    file.getVar("time").putVar(times.data());
    return rows;
}

NcDim add_farms(const NcFile& file, const Results& results) {
    std::vector<std::string> names;
    std::vector<Vec2> places;
    for (const FarmResult& result : results.farms) {
        names.push_back(result.farm.name);
        places.push_back(result.farm.position);
    }
    const NcDim farm = file.addDim("farm", names.size());
    // xarray selects by the variable that has the dimension's name, and CF wants labels under another name.
    put_texts(add_labels(file, farm, "farm", names), {{"long_name", "farm"}});
    put_texts(add_labels(file, farm, "farm_name", names),
              {{"long_name", "farm"}, {"cf_role", results.climate() ? "" : "timeseries_id"}});
    add_doubles(file, "lat", {farm}, {{"standard_name", "latitude"}, {"units", "degrees_north"}})
        .putVar(collect(places, &Vec2::y).data());
    add_doubles(file, "lon", {farm}, {{"standard_name", "longitude"}, {"units", "degrees_east"}})
        .putVar(collect(places, &Vec2::x).data());
    return farm;
}

NcVar define_column(const NcFile& file, const std::vector<NcDim>& shape, const Column& column, const Results& results) {
    const Texts texts{{"long_name", column.meaning},
                      {"units", column.units},
                      {"coordinates", "lat lon farm_name"},
                      {"standard_name", column.name.starts_with("direction") ? "wind_from_direction" : ""},
                      {"comment", column.name.starts_with("X_dif") ? results.diffusion : ""},
                      {"comment", column.name.starts_with("tau_w") ? results.stress : ""}};
    if (column.labels.empty()) {
        add_doubles(file, column.name, shape, texts).putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
    } else {
        std::vector<signed char> codes(column.labels.size());
        std::iota(codes.begin(), codes.end(), 0);
        put_texts(file.addVar(column.name, netCDF::ncByte, shape), texts)
            .putAtt("flag_values", netCDF::ncByte, codes.size(), codes.data());
        file.getVar(column.name).putAtt("flag_meanings", join(column.meanings(), " "));
    }
    return file.getVar(column.name);
}

std::string file_list(const std::vector<std::string>& files) {
    return files.size() <= 200 ? join(files, "\n")
                               : fmt::format("{} files, from\n{}\nto\n{}", files.size(), files.front(), files.back());
}

void add_by_turbine(const NcFile& file, const std::vector<NcDim>& shape, const TurbineVariable& about,
                    const char* coordinates, const TableWriter& table) {
    const NcVar variable = file.addVar(about.name, netCDF::ncFloat, shape);
    variable.putAtt("_FillValue", netCDF::ncFloat, NC_FILL_FLOAT);
    put_texts(variable, {{"long_name", about.meaning}, {"units", about.units}, {"coordinates", coordinates}});
    table.turbine_values(about,
                         [&](std::size_t time, std::size_t turbine, std::size_t count, std::vector<float> values) {
                             values = with_fill(std::move(values), NC_FILL_FLOAT);
                             variable.putVar({time, turbine}, {values.size() / count, count}, values.data());
                         });
}

void add_plane(const NcFile& file, Vec2 origin) {
    const NcVar variable = put_texts(file.addVar("crs", netCDF::ncInt), {{"grid_mapping_name", "stereographic"}});
    for (const auto& [name, value] : {std::pair{"longitude_of_projection_origin", origin.x},
                                      {"latitude_of_projection_origin", origin.y},
                                      {"scale_factor_at_projection_origin", 1},
                                      {"false_easting", 0},
                                      {"false_northing", 0},
                                      {"earth_radius", earth_radius}})
        variable.putAtt(name, netCDF::ncDouble, value);
}

}  // namespace

void write_netcdf_table(const std::string& path, const Results& results, const TableWriter& table) {
    const std::vector<Column> columns = table.filled_columns();
    const std::vector<double> times = table.times();
    // Only NetCDF-4 has texts that all readers decode alike.
    write_netcdf(path, false, [&](NcFile& file) {
        describe_file(file, "Two-scale momentum budget of wind farms", results);
        put_texts(file, {{"featureType", results.climate() ? "" : "timeSeries"},
                         {"twoscale_version", version()},
                         {"case", results.case_text},
                         {"control_files", file_list(results.control_files)},
                         {"farm_run_files", file_list(results.farm_run_files)},
                         {"surface_stress", results.stress},
                         {"X_dif_source", results.diffusion},
                         {"comment", results.stage == Stage::Diagnose ? "" : loss_meaning},
                         {"assumptions", join(results.all_assumptions(), "\n")},
                         {"warnings", join(results.warnings.all(), "\n")}});
        const std::vector<NcDim> shape{add_farms(file, results), add_rows(file, times, results.climate())};
        for (const Column& column : columns) {
            const NcVar variable = define_column(file, shape, column, results);
            for (std::size_t farm = 0; farm < results.farms.size(); ++farm)
                variable.putVar({farm, 0}, {1, times.size()},
                                with_fill(table.values(farm, column.name), NC_FILL_DOUBLE).data());
        }
    });
}

void write_turbine_series(const std::string& path, const Results& results, const TableWriter& table) {
    const std::vector<double> times = table.times();
    const TurbineTable turbines = turbine_table(results);
    write_netcdf(path, false, [&](NcFile& file) {
        describe_file(file, "Each turbine's wind and power", results);
        const std::vector<NcDim> shape{add_rows(file, times, results.climate()),
                                       file.addDim("turbine", turbines.ids.size())};
        add_labels(file, shape[1], "farm", turbines.farms);
        add_labels(file, shape[1], "id", turbines.ids);
        for (const TurbineVariable& about : turbine_variables) add_by_turbine(file, shape, about, "farm id", table);
    });
}

void write_turbine_data(const std::string& path, const Results& results, const TableWriter& table) {
    // windIO's schema takes texts, and not the dates that its reader would make of a CF time.
    std::vector<std::string> dates;
    for (const double time : table.times()) dates.push_back(iso_time(static_cast<Time>(time)));
    const std::size_t turbines = turbine_table(results).ids.size();
    write_netcdf(path, false, [&](NcFile& file) {
        file.putAtt("source", std::string("twoscale ") + version());
        const NcDim time =
            results.climate() ? add_numbered(file, "time", dates.size(), "") : file.addDim("time", dates.size());
        if (!results.climate()) add_labels(file, time, "time", dates);
        const NcDim turbine = add_numbered(file, "turbine", turbines, "");
        const auto& [wind, inflow, power] = turbine_variables;
        for (const TurbineVariable& about : {TurbineVariable{"power", "W", power.meaning, power.member},
                                             {"effective_wind_speed", inflow.units, inflow.meaning, inflow.member},
                                             {"wind_speed", wind.units, wind.meaning, wind.member}})
            add_by_turbine(file, {time, turbine}, about, "", table);
        add_doubles(file, "wind_direction", {time},
                    {{"long_name", "undisturbed wind from, at the hubs of the first farm"}, {"units", "degree"}})
            .putVar(table.values(0, "direction0").data());
    });
}

void write_deficit(const std::string& path, const Results& results) {
    const DeficitMap& map = results.map;
    FarmSet set{map.geographic};
    for (const FarmResult& result : results.farms) set.farms.push_back(result.farm);
    const Plane plane = plane_of(set);
    const Raster raster = raster_of(map, plane);
    write_netcdf(path, true, [&](NcFile& file) {
        describe_file(file, "Mean wind deficit of wind farms, 1 - U_F/U_F0 after spin-up", results);
        const std::vector<NcDim> shape{file.addDim("y", raster.y.size()), file.addDim("x", raster.x.size())};
        // The classic format takes no values until all is defined.
        std::map<std::string, std::vector<double>> values;
        const auto add_axis = [&](const char* name, const std::vector<NcDim>& axes, const char* meaning,
                                  const char* standard_name, const char* units, std::vector<double> own) {
            add_doubles(file, name, axes, {{"long_name", meaning}, {"standard_name", standard_name}, {"units", units}});
            values[name] = std::move(own);
        };
        const auto add_band = [&](const char* name, const std::string& meaning, std::vector<double> own) {
            const NcVar variable = add_doubles(file, name, shape, {{"long_name", meaning}, {"units", "1"}});
            variable.putAtt("_FillValue", netCDF::ncDouble, NC_FILL_DOUBLE);
            if (map.geographic) put_texts(variable, {{"coordinates", "lat lon"}, {"grid_mapping", "crs"}});
            values[name] = with_fill(std::move(own), NC_FILL_DOUBLE);
        };
        add_axis("x", {shape[1]}, "distance east", "projection_x_coordinate", "m", raster.x);
        add_axis("y", {shape[0]}, "distance north", "projection_y_coordinate", "m", raster.y);
        if (map.geographic) {
            add_plane(file, plane.position_of({}));
            values["crs"] = {0};
            add_axis("lon", shape, "longitude", "longitude", "degrees_east", collect(raster.positions, &Vec2::x));
            add_axis("lat", shape, "latitude", "latitude", "degrees_north", collect(raster.positions, &Vec2::y));
        }
        const std::string deficit = fmt::format("mean wind deficit in the lowest {:.0f} m, ", map.layer_height);
        if (!map.model.empty()) add_band("deficit", deficit + "by the flow model", sampled(raster, map, map.model));
        if (!map.twin.empty())
            add_band("deficit_twin", deficit + fmt::format("at {} times of the twin", map.twin_times),
                     sampled(raster, map, map.twin));
        if (!results.at_point) {
            add_band("i", "column of the control run's output, from 0",
                     collect(raster.cells, [&](Vec2 cell) { return map.first.x + map.step * cell.x; }));
            add_band("j", "row of the control run's output, from 0",
                     collect(raster.cells, [&](Vec2 cell) { return map.first.y + map.step * cell.y; }));
        }
        file.enddef();
        for (const auto& [name, own] : values) file.getVar(name).putVar(own.data());
    });
}

}  // namespace twoscale
