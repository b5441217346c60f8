#include "tests/benchmark/scaling.hpp"

#include <fmt/format.h>

#include <chrono>
#include <fstream>
#include <random>

#include "coupler/core/text.hpp"
#include "plugin/loop/stage.hpp"
#include "plugin/workflow/job.hpp"
#include "tests/benchmark/records.hpp"

namespace twoscale::testing {
namespace {

constexpr int hours_in_month = 730;
constexpr const char* scaling_heading =
    "\n| Hindcast | Times | Seconds on one rank | Two ranks, speed-up | Two separate jobs | Rank 0 alone | MB on each "
    "of "
    "two | Over a tenth of the record |\n|---|---|---|---|---|---|---|---|\n";

/// Hourly winds from every side, at two heights.
void write_series(const Scratch& scratch, int hours) {
    std::string text = "time (UTC),speed_10m (m/s),speed_150m (m/s),direction_150m (deg)\n";
    std::mt19937 random(1);
    for (int hour = 0; hour < hours; ++hour) {
        const double speed = std::min(std::weibull_distribution<>(2.2, 11)(random), 35.0);
        const double lower = speed * std::uniform_real_distribution<>(0.72, 0.85)(random);
        text += fmt::format("{},{:.2f},{:.2f},{:.0f}\n", iso_time(946684800 + Time{3600} * hour), lower, speed,
                            std::uniform_real_distribution<>(0, 360)(random));
    }
    scratch.write("wind.csv", text);
}

/// Farms of 12 × 12 turbines of 15 MW, about 35 km apart.
void write_series_case(const Scratch& scratch, int farms) {
    std::filesystem::copy_file(SOURCE_DIR "/examples/series/turbine.csv", scratch / "turbine.csv",
                               std::filesystem::copy_options::skip_existing);
    std::string text = "model: series\ncontrol: wind.csv\ninternal: {model: wake}\nfarms:\n";
    for (int farm = 0; farm < farms; ++farm) {
        std::string layout = "lon,lat\n";
        for (int n = 0; n < 144; ++n) {
            const int farm_row = farm / 5;
            const int row = n / 12;
            layout += fmt::format("{:.4f},{:.4f}\n", 2 + 0.55 * (farm % 5) + 0.026 * (n % 12),
                                  54 + 0.32 * farm_row + 0.015 * row);
        }
        scratch.write(fmt::format("farm{}.csv", farm), layout);
        text += fmt::format(
            "  - {{name: Farm {0}, turbines: farm{0}.csv, turbine: {{curves: turbine.csv, diameter: 240, hub_height: "
            "150}}}}\n",
            farm);
    }
    scratch.write("case.yaml", text);
}

/// Jobs a second, of two that run at once and share nothing. No sharing of one job can do better on this machine.
double rate_side_by_side(const Scratch& scratch) {
    scratch.must(
        "rm -rf out other; sync; (cat case.yaml; echo 'output: other') > other.yaml; "
        "twoscale_benchmark --time hindcast other.yaml >other.time 2>other.log & "
        "twoscale_benchmark --time hindcast case.yaml >own.time 2>log && wait $!");
    return 1 / std::stod(scratch.read("own.time")) + 1 / std::stod(scratch.read("other.time"));
}

/// `write` makes a record of some times.
void compare(const Scratch& scratch, const std::string& name, int times, const std::function<void(int)>& write) {
    write(times / 10);
    const Cost brief = cost_of(scratch, "hindcast", 2, 1);
    write(times);
    // By turns, so that a slow spell of the machine falls on both alike.
    Cost one;
    Cost two;
    double rate = 0;
    const auto quicker = [](const Cost& a, const Cost& b) { return a.seconds < b.seconds; };
    for (int turn = 0; turn < 3; ++turn) {
        one = std::min(one, cost_of(scratch, "hindcast", 1, 1), quicker);
        two = std::min(two, cost_of(scratch, "hindcast", 2, 1), quicker);
        rate = std::max(rate, rate_side_by_side(scratch));
    }
    fmt::print("| {} | {} | {:.1f} | {:.2f} | {:.2f} | {:.2f}% | {:.0f}, {:.0f} | {:.2f}, {:.2f} |\n", name, times,
               one.seconds, one.seconds / two.seconds, one.seconds * rate, 100 * one.root_seconds / one.seconds,
               two.megabytes.at(0), two.megabytes.at(1), two.megabytes.at(0) / brief.megabytes.at(0),
               two.megabytes.at(1) / brief.megabytes.at(1));
    std::fflush(stdout);
}

}  // namespace

double peak_megabytes() {
    std::ifstream status("/proc/self/status");
    std::string line;
    while (std::getline(status, line) && !line.starts_with("VmHWM")) {
    }
    return std::stod(line.substr(6)) / 1024;
}

void timed_case(const std::string& command, const std::string& path) {
    const Launch launch;
    Communicator comm = launch.world();
    const Case settings = load_case(comm, path);
    const auto start = std::chrono::steady_clock::now();
    TableWriter table;
    static_cast<void>(run_stage(comm, settings, command == "hindcast" ? Stage::Hindcast : Stage::Diagnose, table));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::vector<double> peaks(comm.size());
    peaks[comm.rank()] = peak_megabytes();
    comm.sum(peaks);
    if (!comm.is_root()) return;
    fmt::print("{} {}", seconds.count(), comm.root_seconds());
    for (const double peak : peaks) fmt::print(" {}", peak);
}

Cost cost_of(const Scratch& scratch, const std::string& command, int ranks, int runs, bool warm) {
    Cost best;
    for (int run = 0; run < runs; ++run) {
        const auto parts =
            words(scratch.must(fmt::format("{} {} twoscale_benchmark --time {} case.yaml 2>log || (cat log; false)",
                                           warm ? "" : "rm -rf out; sync;", ranks > 1 ? "mpirun -n 2" : "", command)));
        if (std::stod(parts.at(0)) > best.seconds) continue;
        best = {std::stod(parts.at(0)), std::stod(parts.at(1)), {}};
        for (std::size_t n = 2; n < parts.size(); ++n) best.megabytes.push_back(std::stod(parts[n]));
    }
    return best;
}

void time_series_scaling() {
    fmt::print(scaling_heading);
    const Scratch scratch;
    const auto series = [&](int hours) { write_series(scratch, hours); };
    write_series_case(scratch, 20);
    compare(scratch, "A series, 20 farms", 12 * hours_in_month, series);
    write_series_case(scratch, 1);
    compare(scratch, "A series, 1 farm", 240 * hours_in_month, series);
}

void time_twin_scaling(const std::string& data) {
    fmt::print(scaling_heading);
    const Scratch scratch;
    compare(scratch, "A deflated twin, 1 farm", 5000, [&](int frames) {
        const Record record{1, 1, 18, frames, 50, true};
        scratch.must("rm -rf control farm");
        record.write_twin(data, scratch);
        record.write_case(1, scratch);
    });
}

}  // namespace twoscale::testing
