// twoscale_benchmark DATA_FOLDER FRAMES prints ratios measured within this one run. Files are read from the page cache.

#include <fmt/core.h>
#include <netcdf.h>

#include <chrono>
#include <fstream>
#include <random>

#include "benchmark/hindcasts.hpp"
#include "benchmark/records.hpp"
#include "support/scratch.hpp"
#include "support/synthetic.hpp"
#include "twoscale/adapters/netcdf/dataset.hpp"
#include "twoscale/adapters/turbines/positions.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/farm/shapes.hpp"
#include "twoscale/coupler/hindcast/balance.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"
#include "twoscale/plugin/workflow/pipeline.hpp"

using namespace twoscale;
using namespace twoscale::testing;

namespace {

double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The library alone, on the 16 × 16 cells and 11 levels that twoscale reads for each farm, or with no farms on whole
/// fields.
void bare_read(const std::vector<std::string>& paths, const std::vector<std::pair<int, int>>& corners) {
    std::vector<float> values(1U << 20U);
    for (const std::string& path : paths) {
        Dataset file(path, false);
        for (std::size_t frame = 0; frame < file.find("U")->shape[0]; ++frame) {
            for (const std::string& name : timed_variables()) {
                const Variable& variable = *file.find(name);
                const std::size_t rank = variable.rank();
                Index start{frame};
                Index count{1};
                std::copy(variable.shape.begin() + 1, variable.shape.end(), count.begin() + 1);
                if (corners.empty())
                    nc_get_vara_float(file.id(), variable.id, start.data(), count.data(), values.data());
                for (const auto& [i, j] : corners) {
                    count[1] = name.starts_with("PH") ? 12 : 11;
                    start.at(rank - 2) = j - 3;
                    start.at(rank - 1) = i - 3;
                    count.at(rank - 2) = name == "V" ? 17 : 16;
                    count.at(rank - 1) = name == "U" ? 17 : 16;
                    if (nc_get_vara_float(file.id(), variable.id, start.data(), count.data(), values.data()) !=
                        NC_NOERR)
                        throw std::runtime_error(path);
                }
            }
        }
    }
}

/// Does a case's work in this process, and prints the seconds and rank 0's peak MB. Starting the process is not
/// counted.
void timed_case(const std::string& path) {
    const Launch launch;
    Communicator comm = launch.world();
    const Case settings = load_case(comm, path);
    const double seconds =
        seconds_of([&] { process(comm, settings, settings.farm_run.empty() ? Stage::Hindcast : Stage::Diagnose); });
    std::ifstream status("/proc/self/status");
    std::string line;
    while (std::getline(status, line) && !line.starts_with("VmHWM")) {
    }
    if (comm.is_root()) fmt::print("{} {}\n", seconds, std::stod(line.substr(6)) / 1024);
}

struct Cost {
    double seconds = 1e9;
    double megabytes = 0;
};

/// The best of three, from an empty cache unless `warm`.
Cost cost_of(const Scratch& scratch, int ranks, bool warm = false) {
    Cost best;
    for (int trial = 0; trial < 3; ++trial) {
        const auto parts =
            words(scratch.must(fmt::format("{} {} twoscale_benchmark case.yaml 2>log || (cat log; false)",
                                           warm ? "" : "rm -rf out;", ranks > 1 ? "mpirun -n 2" : "")));
        best = {std::min(best.seconds, std::stod(parts.at(0))), std::stod(parts.at(1))};
    }
    return best;
}

std::vector<std::string> write_twin(const Record& record, const std::string& data, const Scratch& scratch,
                                    bool twin = true) {
    const std::string name = "/wrfout_d01_2024-03-10_00:00:00";
    auto paths = record.write(data + "/wrf/northsea/control" + name, scratch / "control");
    if (twin) {
        for (const std::string& path : record.write(data + "/wrf/northsea/z050" + name, scratch / "farm"))
            paths.push_back(path);
    }
    scratch.must("sync");
    return paths;
}

void write_case(const Record& record, int farms, const Scratch& scratch, bool twin = true) {
    scratch.write("case.yaml", std::string("control: control/wrfout*\nspin_up: 0\nboundary_zone: 0\n") +
                                   (twin ? "farm_run: farm/wrfout*\n" : "") + record.write_farms(farms, scratch / ""));
}

void reading(const std::string& data, int frames) {
    fmt::print(
        "| Record | Farms | ms a frame | Over bare read | Over whole fields | Two ranks, speed-up | From the cache "
        "|\n|---|---|---|---|---|---|---|\n");
    for (const auto& [name, record] :
         {std::pair{"classic", Record{.frames = frames, .frames_per_file = frames}},
          std::pair{"deflated", Record{.frames = frames, .frames_per_file = frames, .deflated = true}},
          std::pair{"deflated, a frame a file", Record{.frames = frames, .frames_per_file = 1, .deflated = true}}}) {
        const Scratch scratch;
        const auto paths = write_twin(record, data, scratch);
        const double whole = seconds_of([&] { bare_read(paths, {}); });
        for (const int farms : {1, 20}) {
            write_case(record, farms, scratch);
            const auto bare = [&, corners = record.farm_corners(farms)] {
                return seconds_of([&] { bare_read(paths, corners); });
            };
            const double own = cost_of(scratch, 1).seconds;
            const double baseline = std::min(bare(), bare());
            const double two = cost_of(scratch, 2).seconds;
            fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n", name, farms, 500 * own / frames,
                       own / baseline, own / whole, own / two, cost_of(scratch, 1, true).seconds / own);
            std::fflush(stdout);
        }
    }
}

void growth(const std::string& data, int frames) {
    std::vector<Cost> costs;
    for (const int length : {3 * frames, 30 * frames}) {
        const Scratch scratch;
        const Record record{1, 1, 18, length, length};
        write_twin(record, data, scratch);
        write_case(record, 1, scratch);
        costs.push_back(cost_of(scratch, 1));
    }
    fmt::print(
        "\n{} frames against {}: {:.1f} times the time; {:.0f} MB against {:.0f} MB, or {:.1f} kB for each further "
        "row\n",
        30 * frames, 3 * frames, costs[1].seconds / costs[0].seconds, costs[1].megabytes, costs[0].megabytes,
        1024 * (costs[1].megabytes - costs[0].megabytes) / (27 * frames));
    const Scratch scratch;
    const Record large{25, 25, 50, 2, 2, true};
    write_twin(large, data, scratch, false);
    for (const int farms : {1, 20}) {
        write_case(large, farms, scratch, false);
        const Cost cost = cost_of(scratch, 1);
        fmt::print("500 × 500 × 50, deflated, 2 frames, {} farm(s): {:.0f} MB, {:.2f} s\n", farms, cost.megabytes,
                   cost.seconds);
    }
}

void wake_year(const std::string& data) {
    Layout layout{{simple_turbine()}};
    std::vector<Vec2> points = read_positions(data + "/public/turbines/layouts/Hornsea_One.csv").points;
    for (Vec2& point : points) {
        point = earth_radius * degree * Vec2{point.x * std::cos(53.9 * degree), point.y};
        layout.turbines.push_back({point});
    }
    layout.outline = outline_round(points, 0);
    const double density = layout.rotor_area() / area_of(layout.outline);
    const auto year = [&](const InternalModel& model) {
        std::mt19937 random(1);
        return seconds_of([&] {
            for (int state = 0; state < 52560; ++state) {
                const Inflow wind{std::weibull_distribution<>(2.2, 11)(random),
                                  std::uniform_real_distribution<>(0, 360)(random), 1.225};
                if (!known(solve_balance(model, density, {wind, 0.002, 25}).beta)) throw std::runtime_error("no β");
            }
        });
    };
    fmt::print("A year of 10-minute states for {} turbines: wake model {:.1f} s, layout factor {:.2f} s\n",
               points.size(), year(WakeModel(layout, 0.002)), year(*layout_factor_model(layout, density, {})));
}

}  // namespace

int main(int count, char** arguments) {
    if (count == 2) timed_case(arguments[1]);
    if (count != 3) return count == 2 ? 0 : 2;
    if (const int frames = std::stoi(arguments[2]); frames > 0) {
        reading(arguments[1], frames);
        growth(arguments[1], frames);
    }
    wake_year(arguments[1]);
    time_hindcasts(arguments[1]);
}
