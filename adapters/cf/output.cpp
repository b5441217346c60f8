#include "twoscale/adapters/cf/output.hpp"

#include "twoscale/adapters/cf/horizontal.hpp"
#include "twoscale/adapters/cf/vertical.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

using On = Catalogue::On;

struct Run {
    CfOptions options;
    int levels = 0;
};

/// Two components, and whether they point east and north.
struct Vector {
    Quantity x;
    Quantity y;
    bool earth = false;

    explicit operator bool() const { return x && y; }
};

/// Takes off the lowest levels as far as any cell has them underground, and bounds the layers half way between levels.
/// With `masked`, fill values in the lowest levels mark that too.
void settle_levels(Frame& frame, bool masked) {
    const int cells = frame.height.nx * frame.height.ny;
    int buried = 0;
    for (int k = 0; k + 1 < frame.height.nz; ++k) {
        for (int cell = 0; cell < cells; ++cell) {
            const bool blank =
                masked && buried >= k && !known(frame.height(k, cell) + frame.u(k, cell) + frame.v(k, cell));
            if (blank || frame.height(k, cell) <= 0) buried = k + 1;
        }
    }
    for (Field* field :
         {&frame.u, &frame.v, &frame.height, &frame.pressure, &frame.density, &frame.mixing_x, &frame.mixing_y}) {
        if (field->empty()) continue;
        field->values.erase(field->values.begin(), field->values.begin() + static_cast<std::ptrdiff_t>(buried) * cells);
        field->nz -= buried;
    }
    const int levels = frame.height.nz;
    frame.interface.reset(frame.height.nx, frame.height.ny, levels + 1);
    for (int cell = 0; cell < cells; ++cell) {
        for (int k = 1; k < levels; ++k)
            frame.interface(k, cell) = (frame.height(k - 1, cell) + frame.height(k, cell)) / 2;
        frame.interface(levels, cell) = 2 * frame.height(levels - 1, cell) - frame.interface(levels - 1, cell);
    }
}

class CfOutput final : public OutputFile {
public:
    CfOutput(const std::string& path, std::shared_ptr<Run> run)
        : run_(std::move(run)),
          file_(path, run_->options.direct),
          catalogue_(file_, run_->options),
          horizontal_(catalogue_),
          vertical_(catalogue_) {
        const std::string& winds = run_->options.winds;
        if (winds == "auto" && !one_of(catalogue_.u.standard_name, {"x_wind", "eastward_wind", "grid_eastward_wind"})) {
            throw InputError(path + ": no standard_name says whether " + catalogue_.u.variable->name +
                                 " points east or along the grid",
                             "Set cf.winds to earth or grid.");
        }
        wind_ = {catalogue_.u, catalogue_.v,
                 winds == "auto" ? catalogue_.u.standard_name == "eastward_wind" : winds == "earth"};
        stress_ = find_vector("stress",
                              {"surface_downward_@_stress", "integral_wrt_time_of_surface_downward_@_stress",
                               "integral_of_surface_downward_@_stress_wrt_time", "downward_@_momentum_flux_in_air",
                               "surface_upward_@_stress"},
                              On::Surface, {"Pa", "Pa s"});
        mixing_ = find_vector(
            "mixing", {"tendency_of_@_wind_due_to_diffusion", "tendency_of_@_wind_due_to_boundary_layer_mixing"},
            On::Levels, {"m s-2"});
        friction_ = catalogue_.find(
            "friction_velocity",
            {"magnitude_of_surface_friction_velocity_in_air", "surface_friction_velocity", "friction_velocity"},
            On::Surface, {"m s-1"});
        roughness_ =
            catalogue_.find("roughness", {"surface_roughness_length_for_momentum_in_air", "surface_roughness_length"},
                            On::Surface, {"m"});
        depth_ = catalogue_.find("boundary_layer_height", {"atmosphere_boundary_layer_thickness"}, On::Surface, {"m"});
        heat_ = catalogue_.find("heat_flux", {"surface_upward_sensible_heat_flux"}, On::Surface, {"W m-2", "J m-2"});
        if (heat_.unit != "W m-2") heat_ = {};  // an accumulated one serves only to sort by stability, and is left out
        read_times();
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }

    [[nodiscard]] Grid grid() override {
        Grid grid;
        grid.source = file_.path();
        grid.nx = grid.domain_nx = static_cast<int>(catalogue_.nx);
        grid.ny = grid.domain_ny = static_cast<int>(catalogue_.ny);
        grid.offset = {};
        grid.centre = horizontal_.centres({0, 0, grid.nx, grid.ny});
        if (!std::all_of(grid.centre.begin(), grid.centre.end(), [](Vec2 centre) { return known(centre); })) {
            throw InputError(file_.path() + ": its latitude or longitude holds fill values",
                             "Cut the file to the part that has coordinates.");
        }
        grid.terrain = vertical_.terrain(0, {0, 0, grid.nx, grid.ny}).values;
        complete(grid);
        return grid;
    }

    [[nodiscard]] std::vector<double> grid_signature() override {
        const Vec2 corner = horizontal_.centres({0, 0, 1, 1}).front();
        return {static_cast<double>(catalogue_.nx), static_cast<double>(catalogue_.ny), corner.y, corner.x};
    }

    [[nodiscard]] RunInfo info() override {
        RunInfo info{StressSource::Model,     static_cast<bool>(mixing_), static_cast<bool>(roughness_), false, {},
                     vertical_.shortcomings()};
        if (stress_ && (stress_.x.unit == "Pa s" || run_->options.mean_since_start))
            info.stress = StressSource::Accumulated;
        if (!stress_ && !friction_) {
            info.stress = roughness_ ? StressSource::LogLawOverModelRoughness : StressSource::LogLaw;
            info.shortcomings.emplace_back(
                "The output has no surface stress, so it is estimated from the lowest wind and a roughness by the "
                "neutral log law. "
                "Without the model's own roughness or surface_z0, the surface is taken to be sea. "
                "C_f0, M and ζ are off where the air is not neutral. Add the stress, or name it under cf.variables.");
        }
        if (!mixing_) {
            info.shortcomings.emplace_back(
                "The output has no boundary-layer tendencies, so X_dif is only the remainder of the budget and there "
                "is no residual. "
                "β, M and ζ are unaffected. If the model can write them, name them as cf.variables.mixing_u and "
                "mixing_v.");
        }
        if (file_.ends_in_partial_record())
            info.shortcomings.push_back(file_.path() +
                                        " was cut short in the middle of a frame. Only its whole frames are used.");
        return info;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        std::vector<Window> windows;
        for (const Footprint& farm : farms) windows.push_back(farm.window);
        const auto load = [&](const Quantity& quantity, Field Frame::*member, int levels) {
            std::vector<Field*> fields;
            for (Frame& frame : frames) fields.push_back(&(frame.*member = {}));
            if (quantity) catalogue_.read(quantity, record, windows, levels, fields);
        };
        const auto load_vector = [&](const Vector& vector, Field Frame::*x, Field Frame::*y, int levels) {
            load(vector ? vector.x : Quantity{}, x, levels);
            load(vector ? vector.y : Quantity{}, y, levels);
            for (std::size_t n = 0; n < frames.size() && vector.earth; ++n)
                to_grid(frames[n].*x, frames[n].*y, farms[n]);
        };
        const auto read_levels = [&](int levels) {
            vertical_.read(record, windows, levels, frames);
            load_vector(wind_, &Frame::u, &Frame::v, levels);
            load_vector(mixing_, &Frame::mixing_x, &Frame::mixing_y, levels);
            for (Frame& frame : frames) settle_levels(frame, vertical_.isobaric());
        };
        read_enough_levels(read_levels, farms, frames, static_cast<int>(catalogue_.nz), run_->levels, file_.path());
        load(roughness_, &Frame::z0, 1);
        load(depth_, &Frame::boundary_layer_height, 1);
        load(heat_, &Frame::heat_flux, 1);
        load_vector(stress_, &Frame::stress_x, &Frame::stress_y, 1);
        for (std::size_t n = 0; n < frames.size(); ++n) {
            frames[n].time = times_[record];
            frames[n].start = starts_.empty() ? unknown_start : starts_[std::min(record, starts_.size() - 1)];
            if (!stress_ && friction_) set_stress(frames[n], catalogue_.read(friction_, record, windows[n], 1));
            if (!stress_ && !friction_)
                estimate_stress(frames[n], farms[n], run_->options.surface_z0, run_->options.has_farm);
        }
    }

private:
    static void to_grid(Field& x, Field& y, const Footprint& farm) {
        for (int cell = 0; cell < x.nx * x.ny; ++cell) {
            const Vec2 axis = rotated({1, 0}, farm.rotation[cell]);
            for (int k = 0; k < x.nz; ++k) {
                const Vec2 value{x(k, cell), y(k, cell)};
                x(k, cell) = dot(axis, value);
                y(k, cell) = cross(axis, value);
            }
        }
    }

    /// In `names`, @ stands for the direction.
    [[nodiscard]] Vector find_vector(const std::string& role, const std::vector<std::string>& names, On shape,
                                     const std::vector<std::string>& units) const {
        const auto component = [&](const char* suffix, const char* earth, const char* grid) {
            std::vector<std::string> spelled;
            for (const std::string& name : names)
                spelled.insert(spelled.end(), {replace_all(name, "@", earth), replace_all(name, "@", grid)});
            return catalogue_.find(role + suffix, spelled, shape, units);
        };
        Vector vector{component("_u", "eastward", "x"), component("_v", "northward", "y"), wind_.earth};
        if (run_->options.winds == "auto" && contains(vector.x.standard_name, "eastward")) vector.earth = true;
        if (run_->options.winds == "auto" && contains(vector.x.standard_name, "_x_")) vector.earth = false;
        return vector;
    }

    [[nodiscard]] std::vector<Time> times_of(const Variable& variable) {
        return decode_times(file_.read_all(variable), file_.text(&variable, "units"), file_.text(&variable, "calendar"),
                            file_.path() + ": " + variable.name);
    }

    void read_times() {
        const Variable* valid = catalogue_.time.empty() ? nullptr : file_.find(catalogue_.time);
        for (const Variable* variable : file_.variables()) {
            const std::string standard = file_.text(variable, "standard_name");
            if (valid == nullptr && standard == "time") valid = variable;
            if (standard == "forecast_reference_time" && variable != valid) starts_ = times_of(*variable);
        }
        if (valid != nullptr) times_ = times_of(*valid);
        if (times_.size() != catalogue_.records)
            throw InputError(file_.path() + " has no time coordinate for its winds",
                             "Keep it, with units such as \"hours since 2024-01-01\".");
        // An analysis is its own reference time, and has no spin-up to count from there.
        if (starts_.size() > 1 && starts_ == times_) starts_.clear();
    }

    std::shared_ptr<Run> run_;
    Dataset file_;
    Catalogue catalogue_;
    Horizontal horizontal_;
    Vertical vertical_;
    Vector wind_, stress_, mixing_;
    Quantity friction_, roughness_, depth_, heat_;
    std::vector<Time> times_;
    std::vector<Time> starts_;
};

}  // namespace

OpenOutput cf_reader(const CfOptions& options) {
    return [run = std::make_shared<Run>(Run{options})](const std::string& path) {
        return std::make_unique<CfOutput>(path, run);
    };
}

}  // namespace twoscale
