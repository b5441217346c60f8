// twoscale_benchmark DATA_FOLDER [PART...] prints ratios measured within this one run. Files are
// read from the page cache.

#include <fmt/format.h>
#include <netcdf.h>
#include <sched.h>

#include <chrono>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/text.hpp"
#include "tests/benchmark/hindcasts.hpp"
#include "tests/benchmark/records.hpp"
#include "tests/benchmark/scaling.hpp"
#include "tests/support/synthetic.hpp"

using namespace twoscale;
using namespace twoscale::testing;

namespace {

double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Keeps this process and its children on one core meanwhile, since a virtual machine's cores can differ in speed.
void on_one_core(const std::function<void()>& work) {
    cpu_set_t all{};
    cpu_set_t one{};
    sched_getaffinity(0, sizeof all, &all);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    work();
    sched_setaffinity(0, sizeof all, &all);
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

void reading(const std::string& data, int frames) {
    fmt::print(
        "| Record | Farms | ms a frame | Over bare read | Over whole fields | Two ranks, speed-up | From the cache "
        "|\n|---|---|---|---|---|---|---|\n");
    for (const auto& [name, record] :
         {std::pair{"classic", Record{.frames = frames, .frames_per_file = frames}},
          std::pair{"deflated", Record{.frames = frames, .frames_per_file = frames, .deflated = true}},
          std::pair{"deflated, a frame a file", Record{.frames = frames, .frames_per_file = 1, .deflated = true}}}) {
        const Scratch scratch;
        const auto paths = record.write_twin(data, scratch);
        const double whole = seconds_of([&] { bare_read(paths, {}); });
        for (const int farms : {1, 20}) {
            record.write_case(farms, scratch);
            const auto bare = [&, corners = record.farm_corners(farms)] {
                return seconds_of([&] { bare_read(paths, corners); });
            };
            // By turns, so that a slow spell of the machine falls on all alike.
            double own = HUGE_VAL;
            double baseline = HUGE_VAL;
            double two = HUGE_VAL;
            for (int turn = 0; turn < 5; ++turn) {
                on_one_core([&] {
                    own = std::min(own, cost_of(scratch, "diagnose", 1, 1).seconds);
                    baseline = std::min(baseline, bare());
                });
                two = std::min(two, cost_of(scratch, "diagnose", 2, 1).seconds);
            }
            fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n", name, farms, 500 * own / frames,
                       own / baseline, own / whole, own / two, cost_of(scratch, "diagnose", 1, 3, true).seconds / own);
            std::fflush(stdout);
        }
    }
}

void large_grid(const std::string& data) {
    const Scratch scratch;
    const Record large{25, 25, 50, 2, 2, true};
    large.write_twin(data, scratch, false);
    for (const int farms : {1, 20}) {
        large.write_case(farms, scratch, false);
        const Cost cost = cost_of(scratch, "hindcast", 1, 3);
        fmt::print("500 × 500 × 50, deflated, 2 frames, {} farm(s): {:.0f} MB, {:.2f} s\n", farms, cost.megabytes.at(0),
                   cost.seconds);
    }
}

}  // namespace

int main(int count, char** arguments) {
    if (count == 4 && std::string(arguments[1]) == "--time") {
        timed_case(arguments[2], arguments[3]);
        return 0;
    }
    if (count < 2) return 2;
    const std::string data = arguments[1];
    const std::vector<std::string> parts(arguments + 2, arguments + count);
    const auto wanted = [&](const char* part) { return parts.empty() || one_of(part, parts); };
    if (wanted("reading")) {
        reading(data, 100);
        large_grid(data);
    }
    if (wanted("solving")) time_hindcasts(data);
    if (wanted("series")) time_series_scaling();
    if (wanted("twin")) time_twin_scaling(data);
}
