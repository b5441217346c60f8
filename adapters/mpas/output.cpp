#include "adapters/mpas/output.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/gridded/frames.hpp"
#include "adapters/mpas/files.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

struct MpasRun {
    MpasOptions options;
    int levels = 0;  ///< that the farms have needed so far
};

/// The variables on cells that are read: name, quantity, unit and datum.
constexpr std::array<std::array<const char*, 4>, 13> cell_variables{{
    {"uReconstructZonal", "Wind, u", "m s-1", "eastward, or along x"},
    {"uReconstructMeridional", "Wind, v", "m s-1", "northward, or along y"},
    {"pressure", "Pressure", "Pa", ""},
    {"rho", "Density of dry air", "kg/m³", ""},
    {"qv", "Humidity", "1", "mixing ratio"},
    {"ust", "Friction velocity", "m s-1", "along the lowest wind"},
    {"znt", "Roughness", "m", ""},
    {"hpbl", "Boundary layer", "m", "above the surface"},
    {"hfx", "Heat flux", "W m-2", "upward"},
    {"rublten", "Tendency, u", "m s-2", "as the wind"},
    {"rvblten", "Tendency, v", "m s-2", "as the wind"},
    {"farm_thrust_u", "Thrust of farms, u", "Pa", "as the wind"},
    {"farm_thrust_v", "Thrust of farms, v", "Pa", "as the wind"},
}};

/// MPAS relaxes five rings of cells toward the driving model, outside which it sets two.
constexpr int limited_area_zone = 7;

std::vector<int> numbers_of(const Footprint& farm) {
    std::vector<int> numbers;
    for (const MeshCell& cell : farm.mesh.cells) numbers.push_back(cell.number);
    return numbers;
}

class MpasOutput final : public WeatherFile {
public:
    MpasOutput(const FileGroup& group, std::shared_ptr<MpasRun> run)
        : files_(group, run->options.mesh_file),
          run_(std::move(run)),
          times_(times_in_text(files_.output(), *files_.output().find("xtime"))) {
        const Time first = std::ranges::min(times_);
        const auto by_then = [&](std::string_view text) {
            const Time time = parse_time(trim(text)).value_or(unknown_start);
            return time <= first ? time : unknown_start;
        };
        // After a restart config_start_time is the restart's, and only initial_time is the simulation's.
        const Time own = by_then(files_.setting("config_start_time"));
        const bool restarted = files_.setting("config_do_restart") == "YES";
        const Variable* initial = files_.output().find("initial_time");
        start_ = !restarted ? own : unknown_start;
        if (start_ == unknown_start && initial != nullptr)
            start_ = by_then(join(files_.output().read_strings(*initial), ""));
        if (restarted && run_->options.has_farm && own > start_) resumed_ = own;
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }

    [[nodiscard]] Grid grid() override {
        return {.source = files_.path(),
                .geographic = files_.on_sphere(),
                .offset = {},
                .boundary_zone = files_.setting("config_apply_lbcs") == "YES" ? limited_area_zone : 0,
                .mesh = {files_.size("nCells")}};
    }

    [[nodiscard]] std::vector<double> grid_signature() override {
        const Vec2 last = files_.position_of(files_.size("nCells") - 1);
        return {1.0 * files_.size("nCells"), 1.0 * files_.size("nEdges"), last.y, last.x};
    }

    [[nodiscard]] RunInfo info() override {
        RunInfo info{.has_mixing = has("rublten") && has("rvblten"),
                     .has_roughness = has("znt"),
                     .has_rotor_drag = has("farm_thrust_u") && has("farm_thrust_v")};
        for (const char* name :
             {"config_pbl_scheme", "config_sfclayer_scheme", "config_lsm_scheme", "config_microp_scheme",
              "config_convection_scheme", "config_radt_lw_scheme", "config_radt_sw_scheme", "config_gwdo_scheme",
              "config_horiz_mixing", "config_sst_update", "config_IAU_option"})
            info.physics.emplace_back(name, files_.setting(name));
        for (const char* name : {"config_dt", "config_len_disp"})
            info.physics.emplace_back(name, fmt::format("{:g}", files_.output().number(nullptr, name)));
        info.stress = stress_source(has("ust"), info.has_roughness);
        if (!files_.on_sphere() && !files_.has_fixed("u_init"))
            notes.add("idealised-run",
                      "This is an idealised run. If a reference wind drove it, set grid to its init.nc, or the "
                      "pressure-gradient term X_pgf lacks its large-scale part.");
        warn_of_partial_frame(files_.output(), notes);
        return info;
    }

    [[nodiscard]] std::vector<Understood> account(const Footprint& farm) override {
        const std::size_t record = times_.size() / 2;
        std::vector<Understood> rows{understood_time({times_[record], start_})};
        for (const auto& [name, quantity, unit, datum] : cell_variables) {
            const Field field = files_.at(record, name, "nCells", numbers_of(farm), 1);
            if (!field.empty())
                rows.push_back({quantity, name, files_.output().text(files_.output().find(name), "units"), datum,
                                typical_text(median(field.values), unit)});
        }
        if (!has("rublten") || !has("rvblten"))
            rows.push_back(
                {"Tendencies", "", "", "X_dif is the remainder; add rublten and rvblten to the stream's list", "none"});
        return rows;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        const auto read_all_heights = [&](int levels) {
            for (std::size_t n = 0; n < farms.size(); ++n) {
                frames[n].interface = files_.fixed("zgrid", "nCells", numbers_of(farms[n]), levels + 1);
                count_from_surface(frames[n]);
            }
        };
        read_enough_levels(read_all_heights, farms, frames, files_.size("nVertLevels"), run_->levels, files_.path());
        for (std::size_t n = 0; n < farms.size(); ++n) read_frame(record, farms[n], frames[n]);
    }

private:
    [[nodiscard]] bool has(const char* name) { return files_.output().find(name) != nullptr; }

    void read_frame(std::size_t record, const Footprint& farm, Frame& frame) {
        const std::vector<int> numbers = numbers_of(farm);
        const int levels = frame.levels();
        const auto field = [&](const char* name) { return files_.at(record, name, "nCells", numbers, levels); };
        // From east and north to the chart's axes.
        const auto vector = [&](const char* east, const char* north, Field& x, Field& y) {
            x = has(north) ? field(east) : Field();
            y = has(east) ? field(north) : Field();
            // Turning the wind would hide its zeros.
            if (&x == &frame.u) frame.zero_filled = has_block_of_zeros(x) || has_block_of_zeros(y);
            turn_to_grid(x, y, [&](int cell) { return farm.mesh.cells[cell].rotation; });
        };
        frame.time = times_[record];
        frame.start = start_;
        frame.resumed = resumed_;
        vector("uReconstructZonal", "uReconstructMeridional", frame.u, frame.v);
        vector("rublten", "rvblten", frame.mixing_x, frame.mixing_y);
        vector("farm_thrust_u", "farm_thrust_v", frame.thrust_x, frame.thrust_y);
        frame.pressure = field("pressure");
        frame.density = field("rho");
        const Field vapour = field("qv");
        for (std::size_t n = 0; n < vapour.values.size(); ++n) frame.density.values[n] *= 1 + vapour.values[n];
        frame.z0 = field("znt");
        frame.boundary_layer_height = field("hpbl");
        frame.heat_flux = field("hfx");
        frame.rotor_drag = field("farm_drag");
        read_outflow(record, farm, frame);
        read_driving_wind(frame);

        if (has("ust")) return set_model_stress(frame, field("ust"));
        if (frame.z0.empty() && !known(run_->options.surface_z0)) {
            Field land = field("xland");
            for (double& value : land.values) value = 2 - value;
            require_sea(frame, land, farm, files_.path());
        }
        estimate_stress(frame, farm, run_->options.surface_z0, run_->options.has_farm);
    }

    void read_outflow(std::size_t record, const Footprint& farm, Frame& frame) {
        std::vector<int> edges;
        std::size_t most_sides = 0;
        for (int cell = 0; cell < farm.cells(); ++cell) {
            if (farm.share[cell] == 0) continue;
            most_sides = std::max(most_sides, farm.mesh.cells[cell].sides.size());
            for (const MeshSide& side : farm.mesh.cells[cell].sides) edges.push_back(side.edge);
        }
        const Field wind = files_.at(record, "u", "nEdges", edges, frame.levels());
        frame.outflow.reset(farm.cells(), static_cast<int>(most_sides), frame.levels());
        for (int cell = 0, edge = 0; cell < farm.cells(); ++cell) {
            if (farm.share[cell] == 0) continue;
            for (int n = 0; const MeshSide& side : farm.mesh.cells[cell].sides) {
                for (int k = 0; k < wind.nz; ++k) frame.outflow(k, n, cell) = side.outward * wind(k, edge);
                ++n;
                ++edge;
            }
        }
    }

    /// Since version 8.4 the Coriolis force acts on the wind less (u_init, −v_init), which is zero in a real case.
    void read_driving_wind(Frame& frame) {
        frame.driving_wind.clear();
        const std::vector<std::string> version = split(files_.setting("version") + ".0", '.');
        if (std::pair{parse_number(version[0]), parse_number(version[1])} <
                std::pair{std::optional(8.0), std::optional(4.0)} ||
            !files_.has_fixed("u_init") || !files_.has_fixed("v_init"))
            return;
        std::vector<int> levels(frame.levels());
        std::iota(levels.begin(), levels.end(), 0);
        const Field u = files_.fixed("u_init", "nVertLevels", levels);
        const Field v = files_.fixed("v_init", "nVertLevels", levels);
        for (const int k : levels) frame.driving_wind.push_back({u(0, k), -v(0, k)});
    }

    MpasFiles files_;
    std::shared_ptr<MpasRun> run_;
    std::vector<Time> times_;
    Time start_ = unknown_start;
    Time resumed_ = unknown_start;
};

}  // namespace

OpenWeather mpas_weather(const MpasOptions& options) {
    return [run = std::make_shared<MpasRun>(MpasRun{options})](const FileGroup& group) {
        return std::make_unique<MpasOutput>(group, run);
    };
}

}  // namespace twoscale
