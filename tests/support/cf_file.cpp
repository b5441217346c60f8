#include "tests/support/cf_file.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale::testing {

CfFile::CfFile() {
    axis("time", "units='hours since 2024-03-10'", {0, 1, 2, 3});
    axis("z", "standard_name='height'; units='m'", {20, 60, 120, 200, 300, 450});
    axis("y", "units='degrees_north'", {54.85, 54.9, 54.95, 55, 55.05, 55.1, 55.15});
    axis("x", "units='degrees_east'", {1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3});
    add("u", aloft, "standard_name='eastward_wind'; units='m s-1'", 8);
    add("v", aloft, "standard_name='northward_wind'; units='m s-1'", 6);
    add("t", aloft, "standard_name='air_temperature'; units='K'", 288);
    add("ps", at_surface, "standard_name='surface_air_pressure'; units='Pa'", 101300);
    add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa'", 0.12);
    add("ty", at_surface, "standard_name='surface_downward_northward_stress'; units='Pa'", 0.09);
    add("ground", "y, x", "standard_name='surface_altitude'; units='m'", 0);
}

CfFile& CfFile::dimension(const std::string& name, int length) {
    dimensions_[name] = length;
    return *this;
}

CfFile& CfFile::add(const std::string& name, const std::string& dimensions, const std::string& attributes,
                    Values values, const std::string& type) {
    variables_[name] = {dimensions, attributes, type, std::move(values)};
    return *this;
}

CfFile& CfFile::add(const std::string& name, const std::string& dimensions, const std::string& attributes,
                    double value) {
    return add(name, dimensions, attributes, [value](const At&) { return value; });
}

CfFile& CfFile::axis(const std::string& name, const std::string& attributes, const std::vector<double>& values) {
    dimension(name, static_cast<int>(values.size()));
    return add(name, name, attributes, [name, values](At at) { return values.at(at[name]); });
}

CfFile& CfFile::describe(const std::string& name, const std::string& attributes) {
    variables_.at(name).attributes += "; " + attributes;
    return *this;
}

CfFile& CfFile::drop(const std::string& names) {
    for (const std::string& name : words(names)) variables_.erase(name);
    return *this;
}

CfFile& CfFile::keep(const std::string& names) {
    std::erase_if(variables_, [&](const auto& entry) {
        return contains(entry.second.dimensions, ",") && !one_of(entry.first, words(names));
    });
    return *this;
}

CfFile& CfFile::turn() {
    const auto offset = [](At at) { return rotated(0.05 * Vec2{at["x"] - 3.0, at["y"] - 3.0}, 30 * degree); };
    drop("x y");
    add("lat", "y, x", "units='degrees_north'", [=](const At& at) { return 55 + offset(at).y; });
    return add("lon", "y, x", "units='degrees_east'",
               [=](const At& at) { return 2 + offset(at).x / std::cos(55 * degree); });
}

std::string CfFile::write(const Scratch& scratch, const std::string& name) const {
    std::string head = "netcdf c {\ndimensions:\n";
    for (const auto& [dimension, length] : dimensions_) head += fmt::format("{} = {};\n", dimension, length);
    head += "variables:\n";
    std::string data = "data:\n";
    for (const auto& [variable, entry] : variables_) {
        head += fmt::format("{} {}{};\n", entry.type, variable,
                            entry.dimensions.empty() ? "" : "(" + entry.dimensions + ")");
        for (const std::string& attribute : split(replace_all(entry.attributes, "'", "\""), ';')) {
            if (!trim(attribute).empty()) head += fmt::format("{}:{};\n", variable, trim(attribute));
        }
        const auto axes = words(replace_all(entry.dimensions, ",", " "));
        int count = 1;
        for (const std::string& axis : axes) count *= dimensions_.at(axis);
        data += variable + " = ";
        for (int n = 0; n < count; ++n) {
            At at;
            for (int rest = n, axis = static_cast<int>(axes.size()); axis-- > 0; rest /= dimensions_.at(axes[axis]))
                at[axes[axis]] = rest % dimensions_.at(axes[axis]);
            const double value = entry.values(at);
            data += (known(value) ? fmt::format("{}", value) : "_") + (n + 1 < count ? "," : ";\n");
        }
    }
    scratch.write("c.cdl", head + data + "}\n");
    scratch.must("ncgen -k nc4 c.cdl -o " + name);
    return scratch / name;
}

CfFile with_stress(const std::vector<double>& hours, const std::string& attributes, const std::vector<double>& stress) {
    CfFile file;
    file.axis("time", "units='hours since 2024-03-10'", hours);
    for (const auto& [name, share] : {std::pair{"eastward", 0.8}, {"northward", 0.6}}) {
        file.add(share > 0.7 ? "tx" : "ty", at_surface,
                 std::string("standard_name='surface_downward_") + name + "_stress'; " + attributes,
                 [stress, part = share](CfFile::At at) { return part * stress.at(at["time"]); });
    }
    return file;
}

CfFile one_time(double hour, double reference) {
    return CfFile()
        .axis("time", "units='hours since 2024-03-10'", {hour})
        .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", reference)
        .add("u", aloft, "standard_name='eastward_wind'; units='m/s'", 8 + 0.1 * hour);
}

Frame read_middle(const FileGroup& files, const CfOptions& options, std::size_t record) {
    const auto file = cf_weather(options)(files);
    const double rotation = rotation_at(file->grid(), 3, 3);
    const Footprint middle{
        .window = {3, 3, 1, 1}, .share = {1}, .rotation = {rotation}, .mean_rotation = rotation, .layer_height = 375};
    Frame frame;
    file->read(record, {&middle, 1}, {&frame, 1});
    return frame;
}

Outcome run_case(const Scratch& scratch, const std::string& control, const std::string& keys,
                 const std::string& command) {
    scratch.write("t.csv", "lat,lon\n54.99,1.98\n54.99,2.02\n55.01,1.98\n55.01,2.02\n");
    scratch.write("case.yaml", "model: cf\ncontrol: " + control + "\n" + keys +
                                   "\nfarms: [{name: a, turbines: t.csv, turbine: {curves: '" SOURCE_DIR
                                   "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}}]\n");
    return scratch.run(command + " case.yaml");
}

}  // namespace twoscale::testing
