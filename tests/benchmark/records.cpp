#include "tests/benchmark/records.hpp"

#include <fmt/format.h>

#include <fstream>
#include <random>

#include "adapters/netcdf/writing.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"

namespace twoscale::testing {
namespace {

constexpr std::size_t tile = 20;
constexpr Time start = 1710028800;

/// Cells of 2 km near the equator, where latitude and longitude make a square grid.
Vec2 position(double i, double j) {
    return 2000 / earth_radius / degree * Vec2{i, j};
}

/// WRF halves a level along both axes, and again while a chunk has over a million values.
void chunk_like_wrf(const netCDF::NcVar& variable, std::vector<std::size_t> chunk) {
    const std::size_t rank = chunk.size();
    do {
        chunk[rank - 1] = (chunk[rank - 1] + 1) / 2;
        chunk[rank - 2] = (chunk[rank - 2] + 1) / 2;
    } while (chunk[rank - 1] * chunk[rank - 2] * (rank == 4 ? chunk[1] : 1) > 1000000);
    variable.setChunking(netCDF::NcVar::nc_CHUNKED, chunk);
    variable.setCompression(true, true, 2);
}

/// Tiles one frame. A little noise keeps the copies from compressing better than real fields do.
std::vector<float> tiled(Dataset& source, const std::string& name, std::size_t frame,
                         const std::vector<std::size_t>& shape) {
    const Variable& variable = *source.find(name);
    const std::size_t rank = shape.size();
    const bool place = name.starts_with("XL");
    const bool steady = name == "PB" || name == "PHB";
    Index count{1};
    std::copy(variable.shape.begin() + 1, variable.shape.end(), count.begin() + 1);
    const std::vector<double> values = source.read(variable, {1 + frame % (variable.shape[0] - 1)}, count);
    std::minstd_rand noise(frame + 1);
    std::vector<float> result;
    for (std::size_t k = 0; k < (rank == 4 ? shape[1] : 1); ++k) {
        const std::size_t level = rank == 4 ? std::min(k, count[1] - 1) : 0;
        for (std::size_t j = 0; j < shape[rank - 2]; ++j) {
            for (std::size_t i = 0; i < shape[rank - 1]; ++i) {
                const Vec2 at = position(static_cast<double>(i), static_cast<double>(j));
                const double value = values[(level * count.at(rank - 2) + j % tile) * count.at(rank - 1) + i % tile];
                result.push_back(static_cast<float>(place    ? (name == "XLAT" ? at.y : at.x)
                                                    : steady ? value
                                                             : value * (1 + 1e-14 * static_cast<double>(noise()))));
            }
        }
    }
    return result;
}

}  // namespace

std::vector<std::string> Record::write_twin(const std::string& data, const Scratch& scratch, bool twin) const {
    const std::string name = "/wrfout_d01_2024-03-10_00:00:00";
    auto paths = write(data + "/wrf/northsea/control" + name, scratch / "control");
    if (twin) {
        for (const std::string& path : write(data + "/wrf/northsea/z050" + name, scratch / "farm"))
            paths.push_back(path);
    }
    scratch.must("sync");
    return paths;
}

void Record::write_case(int farms, const Scratch& scratch, bool twin) const {
    scratch.write("case.yaml", std::string("control: control/wrfout*\nspin_up: 0\nboundary_zone: 0\n") +
                                   (twin ? "farm_run: farm/wrfout*\n" : "") + write_farms(farms, scratch / ""));
}

const std::vector<std::string>& timed_variables() {
    static const std::vector<std::string> names{"U",      "V",       "PH",      "PHB", "P",   "PB",   "T",
                                                "QVAPOR", "RUBLTEN", "RVBLTEN", "UST", "ZNT", "PBLH", "HFX"};
    return names;
}

std::vector<std::string> Record::write(const std::string& source_path, const std::string& folder) const {
    Dataset source(source_path);
    std::vector<std::string> names = timed_variables();
    names.insert(names.end(), {"XLAT", "XLONG"});
    std::filesystem::create_directories(folder);
    std::vector<std::string> paths;
    for (int first = 0; first < frames; first += frames_per_file) {
        write_netcdf(
            paths.emplace_back(folder + "/wrfout_d01_" + wrf_time(start + Time{600} * first)), !deflated,
            [&](netCDF::NcFile& file) {
                const auto time = file.addDim("Time");
                const auto stamps = file.addVar("Times", netCDF::ncChar, {time, file.addDim("DateStrLen", 19)});
                std::map<std::string, std::vector<std::size_t>> shapes;
                for (const std::string& name : names) {
                    std::vector<netCDF::NcDim> axes{time};
                    shapes[name] = {1};
                    for (const std::string& axis : source.find(name)->dimensions) {
                        if (axis == "Time") continue;
                        const std::size_t length =
                            (axis[0] == 'b' ? levels : tile * (axis[0] == 'w' ? tiles_x : tiles_y)) +
                            (axis.ends_with("stag") ? 1 : 0);
                        axes.push_back(file.getDim(axis).isNull() ? file.addDim(axis, length) : file.getDim(axis));
                        shapes[name].push_back(length);
                    }
                    const auto variable = file.addVar(name, netCDF::ncFloat, axes);
                    if (deflated) chunk_like_wrf(variable, shapes[name]);
                }
                for (std::size_t n = 0; n < static_cast<std::size_t>(std::min(frames_per_file, frames - first)); ++n) {
                    stamps.putVar({n, 0}, {1, 19}, wrf_time(start + 600 * static_cast<Time>(first + n)).c_str());
                    for (const auto& [name, shape] : shapes) {
                        std::vector<std::size_t> corner(shape.size());
                        corner[0] = n;
                        file.getVar(name).putVar(corner, shape, tiled(source, name, first + n, shape).data());
                    }
                }
            });
    }
    return paths;
}

std::vector<std::pair<int, int>> Record::farm_corners(int count) const {
    std::vector<std::pair<int, int>> corners;
    for (int n = 0; n < count; ++n)
        corners.emplace_back(20 * (n % 5 * (tiles_x / 5)) + 5, 20 * (n / 5 * (tiles_y / 4)) + 5);
    return corners;
}

std::string Record::write_farms(int count, const std::string& folder) const {
    std::string farms = "farms:\n";
    for (const auto& [i, j] : farm_corners(count)) {
        const std::string name = fmt::format("farm_{}_{}", i, j);
        std::ofstream layout(fmt::format("{}/{}.csv", folder, name));
        layout << "lat,lon\n";
        for (int row = 0; row < 10; ++row) {
            for (int column = 0; column < 10; ++column)
                layout << fmt::format("{},{}\n", position(i + column, j + row).y, position(i + column, j + row).x);
        }
        farms += fmt::format(
            "  - {{name: {0}, turbines: {0}.csv, turbine: {{curves: '{1}/examples/northsea/turbine.csv', diameter: "
            "240, hub_height: 150}}}}\n",
            name, SOURCE_DIR);
    }
    return farms;
}

}  // namespace twoscale::testing
