// What a step of in-line coupling costs each rank, for 50 farms on 1 rank and on 16.
//
// There may be fewer cores than ranks, so it gives no wall time. A rank's work is its thread's CPU time in
// twoscale_update less that in MPI, where it also waits. Its bytes are those that it hands to MPI and gets back; a
// collective call counts once each way. Both are taken through MPI's profiling interface.

#include <fmt/format.h>
#include <twoscale.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "coupler/core/numerics.hpp"
#include "tests/support/cf_file.hpp"

namespace twoscale::inline_steps {

constexpr int side = 96;
constexpr int levels = 14;
constexpr int farm_count = 50;
constexpr int farm_side = 5;
constexpr int margin = 3;  ///< of cells round a farm, which show the bare surface
constexpr int steps = 200;

struct Cost {
    double seconds = 0;
    double sent = 0;
    double received = 0;
};
Cost in_mpi;

double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Call>
int tallied(MPI_Datatype type, int sent, int received, Call call) {
    const double start = cpu_seconds();
    int size = 0;
    MPI_Type_size(type, &size);
    in_mpi.sent += 1.0 * size * sent;
    in_mpi.received += 1.0 * size * received;
    const int status = call();
    in_mpi.seconds += cpu_seconds() - start;
    return status;
}

/// Each farm's first cell. They fill the south-west half of the grid, as if the rest were land.
std::vector<Vec2> corners() {
    std::vector<Vec2> found;
    for (int row = 0; found.size() < farm_count; ++row) {
        for (int n = 0; n < 10 - row && found.size() < farm_count; ++n) found.push_back({4 + 9.0 * n, 4 + 9.0 * row});
    }
    return found;
}

/// Cells of about 2 km, with four turbines in each of a farm's.
void write_case(const testing::Scratch& scratch) {
    const auto longitude = [](double i) { return 1 + 0.03 * i; };
    const auto latitude = [](double j) { return 54 + 0.018 * j; };
    const auto axis = [](int count, const auto& value) {
        std::vector<double> values;
        for (int n = 0; n < count; ++n) values.push_back(value(n));
        return values;
    };
    testing::CfFile()
        .axis("time", "units='hours since 2024-03-10'", {0, 1})
        .axis("z", "standard_name='height'; units='m'", axis(levels, [](int k) { return 20 + 40.0 * k; }))
        .axis("y", "units='degrees_north'", axis(side, latitude))
        .axis("x", "units='degrees_east'", axis(side, longitude))
        .drop("t")
        .write(scratch);
    std::string text = "model: cf\ncontrol: c.nc\nfarms:\n";
    for (const Vec2 corner : corners()) {
        std::string turbines = "lat,lon\n";
        for (int j = 0; j < 2 * farm_side; ++j) {
            for (int i = 0; i < 2 * farm_side; ++i) {
                turbines +=
                    fmt::format("{},{}\n", latitude(corner.y - 0.2 + 0.49 * j), longitude(corner.x - 0.2 + 0.49 * i));
            }
        }
        const std::string name = fmt::format("f{}_{}", corner.x, corner.y);
        scratch.write(name + ".csv", turbines);
        text += fmt::format(
            "  - {{name: {0}, turbines: {0}.csv, turbine: {{curves: '{1}', diameter: 240, "
            "hub_height: 150}}}}\n",
            name, SOURCE_DIR "/examples/northsea/turbine.csv");
    }
    scratch.write("case.yaml", text);
}

int farms_held(const twoscale_patch& patch) {
    const auto meets = [](double corner, int first, int count) {
        return corner - margin < first + count && corner + farm_side + margin > first;
    };
    const std::vector<Vec2> all = corners();
    return static_cast<int>(std::count_if(all.begin(), all.end(), [&](Vec2 corner) {
        return meets(corner.x, patch.i_first, patch.nx) && meets(corner.y, patch.j_first, patch.ny);
    }));
}

void require(twoscale_status status) {
    if (status == TWOSCALE_OK) return;
    fmt::print(stderr, "error: {}\n", twoscale_last_error());
    MPI_Abort(MPI_COMM_WORLD, status);
}

/// The median step's. The first, in which the farms are shared out, is left out.
Cost cost_of_step(twoscale_patch patch) {
    const std::size_t cells = static_cast<std::size_t>(patch.nx) * patch.ny;
    std::vector<std::vector<float>> fields;
    for (const auto& [field, value] : {std::pair{&patch.u, 7.0F},
                                       {&patch.v, 5.0F},
                                       {&patch.thickness, 40.0F},
                                       {&patch.density, 1.2F},
                                       {&patch.friction_velocity, 0.0F},
                                       {&patch.bare_z0, 2e-4F},
                                       {&patch.z0, 0.0F}})
        *field = {fields.emplace_back(cells * levels, value).data(), 1, patch.nx, static_cast<std::ptrdiff_t>(cells)};
    twoscale_coupler* coupler = nullptr;
    require(twoscale_open("case.yaml", side, side, MPI_COMM_WORLD, &coupler));
    std::vector<double> work;
    for (int step = 0; step <= steps; ++step) {
        for (std::size_t cell = 0; cell < cells; ++cell)
            patch.friction_velocity.data[cell] = 0.4F * 8.6F / std::log1p(20 / std::max(patch.z0.data[cell], 2e-4F));
        in_mpi = {};
        const double start = cpu_seconds();
        require(twoscale_update(coupler, "2024-03-10_00:30:00", &patch));
        if (step > 0) work.push_back(cpu_seconds() - start - in_mpi.seconds);
    }
    const Cost last = in_mpi;
    twoscale_close(coupler);
    return {median(work), last.sent, last.received};
}

/// Prints rows of the table, for a square number of ranks.
void host() {
    int rank = 0;
    int ranks = 1;
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int across = static_cast<int>(std::lround(std::sqrt(ranks)));
    const int width = side / across;
    const twoscale_patch patch{rank % across * width, rank / across * width, width, width, levels};
    const Cost cost = cost_of_step(patch);
    using Line = std::array<double, 5>;
    const Line own{1.0 * farms_held(patch), 1.0 * rank, 1e6 * cost.seconds, cost.sent / 1e3, cost.received / 1e3};
    std::vector<Line> lines(ranks);
    MPI_Gather(own.data(), 5, MPI_DOUBLE, lines.data(), 5, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    std::sort(lines.begin(), lines.end());
    for (const auto& [farms, number, work, sent, received] : lines) {
        if (rank == 0)
            fmt::print("| {} of {} | {} | {:.0f} | {:.1f} | {:.1f} |\n", number, ranks, farms, work, sent, received);
    }
    MPI_Finalize();
}

int run(int count) {
    if (count > 1) {
        host();
        return 0;
    }
    const testing::Scratch scratch;
    write_case(scratch);
    fmt::print("| Rank | Farms held | Work a step, µs | Sent, kB | Received, kB |\n|---|---|---|---|---|\n");
    for (const int ranks : {1, 16})
        fmt::print("{}", scratch.must(fmt::format("mpirun -n {} twoscale_inline_steps host", ranks)));
    return 0;
}

}  // namespace twoscale::inline_steps

// All that a step calls. The time of any other call would count as work.
using twoscale::inline_steps::tallied;

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request* request) {
    return tallied(type, count, 0, [&] { return PMPI_Isend(data, count, type, to, tag, comm, request); });
}

int MPI_Irecv(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm, MPI_Request* request) {
    return tallied(type, 0, count, [&] { return PMPI_Irecv(data, count, type, from, tag, comm, request); });
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
    return tallied(MPI_BYTE, 0, 0, [&] { return PMPI_Waitall(count, requests, statuses); });
}

int MPI_Allreduce(const void* own, void* all, int count, MPI_Datatype type, MPI_Op operation, MPI_Comm comm) {
    return tallied(type, count, count, [&] { return PMPI_Allreduce(own, all, count, type, operation, comm); });
}

// The folder is linted as one unit, with the other program's main.
#ifdef INLINE_STEPS_PROGRAM
int main(int count, char**) {
    return twoscale::inline_steps::run(count);
}
#endif
