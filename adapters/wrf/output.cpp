#include "adapters/wrf/output.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/cf/methods.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "adapters/wrf/cuts.hpp"
#include "adapters/wrf/domain.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What the files of one run share.
struct Run {
    WrfOptions options;
    int levels = 0;  ///< that the farms have needed so far
    std::vector<Field> scratch = {};
    bool levels_checked = false;
};

/// A variable that is read, as WRF's Registry defines it.
struct Known {
    const char* name;
    const char* role;  ///< empty if `check` does not list it
    const char* unit;
    const char* datum;
    std::size_t rank;
    Field Frame::*field = nullptr;  ///< that takes its values as they are
};

constexpr std::array<Known, 22> registry{{
    {"U", "Wind, u", "m s-1", "along the grid", 3, &Frame::u},
    {"V", "Wind, v", "m s-1", "along the grid", 3, &Frame::v},
    {"PHB", "Geopotential, base", "m2 s-2", "above sea level", 3},
    {"PH", "Geopotential, rest", "m2 s-2", "added to PHB", 3},
    {"PB", "Pressure, base", "Pa", "", 3},
    {"P", "Pressure, rest", "Pa", "added to PB", 3, &Frame::pressure},
    {"T", "Temperature", "K", "potential, less 300 K", 3},
    {"THM", "Temperature", "K", "moist potential, less 300 K", 3},
    {"QVAPOR", "Humidity", "kg kg-1", "mixing ratio", 3},
    {"HGT", "Terrain", "m", "above sea level", 2},
    {"UST", "Friction velocity", "m s-1", "along the lowest wind", 2},
    {"ZNT", "Roughness", "m", "", 2, &Frame::z0},
    {"FARM_Z0", "Roughness of farms", "m", "", 2},
    {"PBLH", "Boundary layer", "m", "above the surface", 2, &Frame::boundary_layer_height},
    {"HFX", "Heat flux", "W m-2", "upward", 2, &Frame::heat_flux},
    {"RUBLTEN", "Tendency, u", "m s-2", "along the grid", 3, &Frame::mixing_x},
    {"RVBLTEN", "Tendency, v", "m s-2", "along the grid", 3, &Frame::mixing_y},
    {"POWER", "Fitch power", "W", "in a cell", 2, &Frame::power},
    {"THRUST", "Fitch thrust", "N", "in a cell", 2, &Frame::fitch_thrust},
    {"FARM_DRAG", "", "", "", 2, &Frame::rotor_drag},
    {"FARM_THRUST_U", "Thrust of farms, u", "Pa", "along the grid", 2, &Frame::thrust_x},
    {"FARM_THRUST_V", "Thrust of farms, v", "Pa", "along the grid", 2, &Frame::thrust_y},
}};

class WrfOutput final : public WeatherFile {
public:
    WrfOutput(const FileGroup& group, std::shared_ptr<Run> run)
        : run_(std::move(run)), files_(group, run_->options.direct, notes), times_(times_of(files_.moments())) {
        const char* theta = files_.has("T") || !files_.has("THM") ? "T" : "THM";
        std::vector<std::string> absent{"U", "V", "PH", "PHB", "P", "PB", theta};
        std::erase_if(absent, [&](const std::string& name) { return files_.has(name); });
        if (!absent.empty()) {
            throw InputError("absent-variable", fmt::format("{} lacks the variable(s) {}", files_.path(), join(absent)),
                             "Keep them in WRF's output, or add the files of the stream that has them to the run. For "
                             "another model's output, or what xwrf or wrf-python wrote, set model: cf.");
        }
        for (const Known& entry : registry) {
            if (entry.name != std::string_view("THM") || !has("T"))
                variables_[entry.name] = files_.find(entry.name, entry.unit);
            check_statistic(variables_[entry.name], false, notes);
        }
        // Version 3 labels the tendencies as multiplied by the column's mass, which they are only in some releases.
        if (!has("RUBLTEN") || !has("RVBLTEN") || contains(variables_["RUBLTEN"].text("units"), "Pa"))
            variables_["RUBLTEN"] = variables_["RVBLTEN"] = {};
        check_shapes();
        check_means();
        start_ = files_.moments()->front().start;
        // START_DATE is the domain's own start or its last restart. The outermost domain of a control run is as old as
        // the simulation, but a nest or a farm may not be.
        const Time own = parse_time(files_.first().text(nullptr, "START_DATE")).value_or(unknown_start);
        if (own > start_ && own <= std::ranges::min(times_) && (run_->options.has_farm || files_.number("GRID_ID") > 1))
            resumed_ = own;
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] Grid grid() override { return read_wrf_grid(files_); }

    [[nodiscard]] std::vector<double> grid_signature() override {
        const std::vector<std::size_t>& shape = variables_["P"].shape;
        std::vector<double> signature{static_cast<double>(shape[2]), static_cast<double>(shape[1])};
        for (const Quantity& place : {files_.find("XLAT"), files_.find("XLONG")}) {
            if (place.rank() != 2) return {signature[0], signature[1]};
            const auto corner = [&](std::size_t record) { return read_window(place, record, {0, 0, 1, 1})(0, 0); };
            signature.push_back(corner(0));
            if (times_.size() > 1 && std::abs(corner(times_.size() - 1) - signature.back()) > 1e-4) {
                throw InputError("moving-nest", place.source() + " changes with time, so this is a moving nest",
                                 "The budget needs a fixed volume on fixed cells. Use the parent domain, or a nest "
                                 "that stands still.");
            }
        }
        return signature;
    }

    [[nodiscard]] RunInfo info() override {
        RunInfo info{.has_mixing = has("RUBLTEN"),
                     .has_roughness = has("ZNT") || has("FARM_Z0"),
                     .has_fitch_power = has("POWER"),
                     .has_rotor_drag = has("FARM_THRUST_U") && has("FARM_THRUST_V")};
        info.stress = stress_source(has("UST"), info.has_roughness);
        for (const char* name :
             {"BL_PBL_PHYSICS", "SF_SFCLAY_PHYSICS", "SF_SURFACE_PHYSICS", "MP_PHYSICS", "CU_PHYSICS", "RA_LW_PHYSICS",
              "RA_SW_PHYSICS", "DIFF_OPT", "KM_OPT", "DIFF_6TH_OPT", "DAMP_OPT", "GRID_FDDA", "SST_UPDATE", "ISFTCFLX",
              "GRID_SFDDA", "OBS_NUDGE_OPT", "GUV", "GT", "GQ", "GUV_SFC", "GFDDA_END_H", "XWAVENUM", "YWAVENUM",
              "OBS_COEF_WIND", "DFI_OPT", "BLDT", "HYBRID_OPT",
              // An adaptive step's DT is only the one at which the file was opened.
              known(files_.number("ADAPT_DT_MAX")) ? "ADAPT_DT_MAX" : "DT", "BOTTOM-TOP_GRID_DIMENSION"}) {
            if (known(files_.number(name))) info.physics.emplace_back(name, fmt::format("{:g}", files_.number(name)));
        }
        if (!has("QVAPOR") && has("T"))
            notes.add("no-humidity",
                      "The output has no QVAPOR, so the air is taken as dry and its density is up to 1% high. Keep "
                      "QVAPOR in the output.");
        if (run_->options.has_farm &&
            (files_.number("GRID_FDDA") > 0 || files_.number("GRID_SFDDA") > 0 || files_.number("OBS_NUDGE_OPT") > 0))
            notes.add("nudged-farm-run",
                      "The farm run was nudged. Make sure that it was not below the boundary layer's top, where "
                      "nudging undoes the farm's slowdown.");
        if (files_.number("MAP_PROJ") == 0 && !run_->options.pert_coriolis)
            notes.add("idealised-run",
                      "This is an idealised run. If it had pert_coriolis, set wrf.pert_coriolis, or the "
                      "pressure-gradient term X_pgf lacks its large-scale part.");
        return info;
    }

    [[nodiscard]] std::vector<Understood> account(const Footprint& farm) override {
        const std::size_t record = times_.size() / 2;
        std::vector<Understood> rows{understood_time((*files_.moments())[record])};
        for (const Known& entry : registry) {
            Quantity variable = variables_[entry.name];
            std::string datum = entry.datum;
            if (variable.unit == "kg kg-1") variable.unit = "1";
            if (one_of(entry.name, {"U", "V"})) datum += variable.faces > 0 ? ", on cell faces" : ", at cell centres";
            if (variable && *entry.role != '\0')
                rows.push_back(understood(entry.role, variable, datum, files_.path(), record, farm.window));
        }
        if (!has("RUBLTEN"))
            rows.push_back(
                {"Tendencies", "", "", "X_dif is the remainder; +:h:0:ZNT,RUBLTEN,RVBLTEN adds them", "none"});
        return rows;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        request_ = {record, farms, frames};
        run_->scratch.resize(farms.size());
        for (Frame& frame : frames) {
            frame.time = times_[record];
            frame.start = start_;
            frame.resumed = resumed_;
            frame.staggered = variables_["U"].faces > 0;
            frame.zero_filled = false;
        }
        read_enough_levels([&](int levels) { read_heights(levels); }, farms, frames, levels_, run_->levels,
                           files_.path());
        for (const Known& entry : registry) {
            if (entry.field != nullptr) read_into(entry.name, entry.field);
        }
        read_air();
        // Once is enough, since a run's files are cut alike.
        if (!std::exchange(run_->levels_checked, true) && variables_["PH"].faces == 0)
            check_levels(files_, levels_, request_, notes);
        read_surface();
        read_driving_wind();
    }

private:
    [[nodiscard]] bool has(const char* name) { return static_cast<bool>(variables_[name]); }

    /// Finds which variables lie on faces, as tools may have brought them to the centres. A cut file keeps the whole
    /// domain's attributes, so its size is that of P.
    void check_shapes() {
        const Quantity& p = variables_["P"];
        for (const Known& entry : registry) {
            Quantity& variable = variables_[entry.name];
            if (variable && variable.rank() != entry.rank) refuse_shape(variable);
        }
        const bool staggered =
            variables_["U"].dimensions[2] != p.dimensions[2] || variables_["V"].dimensions[1] != p.dimensions[1];
        variables_["U"].faces = staggered ? 2 : -1;
        variables_["V"].faces = staggered ? 1 : -1;
        const bool layered = variables_["PH"].dimensions[0] != p.dimensions[0];
        variables_["PH"].faces = variables_["PHB"].faces = layered ? 0 : -1;
        levels_ =
            std::min(static_cast<int>(p.shape[0]), static_cast<int>(variables_["PH"].shape[0]) - (layered ? 1 : 0));
        if (levels_ <= 0) refuse_shape(p);
        for (const auto& [name, variable] : variables_) {
            const std::array size{p.shape[1] + (variable.faces == 1 ? 1 : 0),
                                  p.shape[2] + (variable.faces == 2 ? 1 : 0)};
            if (variable && !std::equal(size.begin(), size.end(), variable.shape.end() - 2)) refuse_shape(variable);
        }
        if (!layered && !has("HGT"))
            throw InputError(
                "terrain-needed",
                files_.path() + ": PH was brought to the layers' middles, and there is no HGT to give the surface",
                "Keep HGT, or the staggered PH and PHB.");
        const Quantity& wind = variables_["U"];
        if (!staggered && (wind.standard_name() == "eastward_wind" || described_with(wind.attributes, {"earth"})))
            throw InputError("turned-winds",
                             wind.source() + " says that it points east, and WRF's own follows the grid",
                             "Keep WRF's own U and V, or export heights and pressure too and set model: cf.");
    }

    [[noreturn]] void refuse_shape(const Quantity& variable) const {
        if (variable.faces <= 0)
            throw InputError("wrong-dimensions",
                             fmt::format("{} lies along ({}), which is not as WRF writes it", variable.source(),
                                         printable(join(variable.dimensions))),
                             "Keep WRF's dimensions and their order.");
        // WRF gives the last staggered point only to the patches at the domain's far edge, and the first file is not
        // one.
        for (const std::string axis : {"WEST-EAST", "SOUTH-NORTH"}) {
            if (files_.number(axis + "_PATCH_END_STAG") != files_.number(axis + "_PATCH_END_UNSTAG")) continue;
            throw InputError(
                "split-output",
                files_.path() + " holds one rank's patch of the domain, as io_form_history = 102 writes it",
                "Join the patches of each time into one file, and give only those. Or run WRF with io_form_history = 2 "
                "or 11.");
        }
        throw InputError("uneven-cut",
                         variable.source() + " is staggered, and does not have one more point than there are cells",
                         "Cut again with -d west_east,A,B -d west_east_stag,A,B+1, and the same for south_north.");
    }

    /// A tool that averages in time says so in cell_methods, or puts a time with bounds in place of Times.
    void check_means() {
        Quantity wind = variables_["U"];
        const Variable* texts = files_.first().find("Times");
        if (!wind.text("cell_methods").empty() && texts != nullptr && texts->value_size() == 0) {
            // ncra keeps the first of Times and averages XTIME. Where the two agree, the mark of a mean is false.
            const auto moments = std::make_shared<std::vector<Moment>>(wrf_numeric_times(files_.first()));
            for (std::size_t n = 0; n < moments->size() && n < times_.size(); ++n) {
                Moment& middle = (*moments)[n];
                if (middle.period == unknown_period)
                    middle.period = {times_[n], times_[n] + std::max<Time>(2 * (middle.time - times_[n]), 1)};
            }
            if (moments->size() == times_.size()) wind.moments = moments;
        }
        check_wind_period(wind);
    }

    /// Reads a variable for every farm, and marks the frames that have zeros where WRF writes none. An idealised run
    /// can keep its perturbations at zero, and the surface's fields are zero before the first step.
    void read_variable(std::string_view name, const std::function<Field&(std::size_t)>& target) {
        request_.read(variables_[name], target);
        if (times_[request_.record] == start_) return;
        const bool first = times_[request_.record] == resumed_ || (request_.record == 0 && start_ == unknown_start);
        const bool never_zero =
            ((name == "T" || name == "THM" || name == "P" || name == "PH") && files_.number("MAP_PROJ") > 0) ||
            (!first && (name == "UST" || name == "ZNT" || name == "PBLH"));
        for (std::size_t n = 0; never_zero && n < request_.frames.size(); ++n) {
            if (has_block_of_zeros(target(n), name == "PH" ? 1 : 0)) request_.frames[n].zero_filled = true;
        }
    }

    void read_into(const char* name, Field Frame::*field) {
        read_variable(name, [&](std::size_t n) -> Field& { return request_.frames[n].*field; });
    }

    /// Calls `use(frame, field)` for each farm, if the files have the variable.
    template <class Use>
    void read_aside(const char* name, Use use) {
        if (!has(name)) return;
        read_variable(name, [&](std::size_t n) -> Field& { return run_->scratch[n]; });
        for (std::size_t n = 0; n < request_.frames.size(); ++n) use(request_.frames[n], run_->scratch[n]);
    }

    [[noreturn]] void refuse_zeros() const {
        throw InputError(
            "damaged-file",
            fmt::format(
                "{}: the frame at {} holds zeros in place of pressure or height, so the file is cut short or damaged",
                files_.path(), iso_time(times_[request_.record])),
            "Was the run killed? Remove the file from the case, or cut off that frame with ncks.");
    }

    void read_heights(int levels) {
        request_.levels = levels;
        const bool layered = variables_["PH"].faces == 0;
        if (!layered) read_into("HGT", &Frame::terrain);
        read_into("PH", layered ? &Frame::interface : &Frame::height);
        read_aside("PHB", [&](Frame& frame, const Field& base) {
            if (base.nz > 1 && base(1, 0) > 0 && base(1, 0) < base(0, 0))
                refuse_reversed(files_.path(), "the levels of PHB");
            std::vector<double>& altitude = (layered ? frame.interface : frame.height).values;
            for (std::size_t n = 0; n < altitude.size(); ++n)
                altitude[n] = (altitude[n] + base.values[n]) * (1 / gravity);
            if (!layered) bound_middles(frame);
            count_from_surface(frame);
            if (base.values.back() == 0 || frame.height.values.back() <= 0) refuse_zeros();
        });
    }

    /// Finds the layers' bounds from the altitudes of their middles, to which a tool brought the geopotential.
    void bound_middles(Frame& frame) const {
        const std::vector<double>& middles = frame.height.values;
        std::vector<double>& bounds = (frame.interface = frame.terrain).values;
        frame.interface.nz += frame.height.nz;
        for (std::size_t n = 0; n < middles.size(); ++n) {
            if (bounds[n] >= middles[n]) refuse_lifted(files_.path());
            bounds.push_back(2 * middles[n] - bounds[n]);
        }
    }

    /// ρ = p(1 + q)/(R·θ_m·(p/p0)^(R/c_p)), with θ_m = θ(1 + q·R_v/R).
    void read_air() {
        read_aside("PB", [&](Frame& frame, const Field& base) {
            if (base.nz > 1 && base(0, 0) > 0 && base(1, 0) > base(0, 0))
                refuse_reversed(files_.path(), "the levels of PB");
            for (std::size_t n = 0; n < base.values.size(); ++n) frame.pressure.values[n] += base.values[n];
            if (base.values.back() == 0) refuse_zeros();
        });
        read_aside(has("T") ? "T" : "THM", [&](Frame& frame, const Field& theta) {
            for (std::size_t n = 0; n < theta.values.size(); ++n) {
                // In single precision, like the output itself, since this is the costliest step of all.
                const float compression = std::pow(static_cast<float>(frame.pressure.values[n] * 1e-5),
                                                   static_cast<float>(1 - gas_constant / heat_capacity));
                frame.density.values[n] = 1e5 * compression / (gas_constant * (theta.values[n] + 300));
            }
        });
        const double ratio = !has("T") && files_.number("USE_THETA_M") != 0 ? 0 : vapour_ratio;
        read_aside("QVAPOR", [&](Frame& frame, const Field& vapour) {
            for (std::size_t n = 0; n < vapour.values.size(); ++n)
                frame.density.values[n] *= (1 + vapour.values[n]) / (1 + ratio * vapour.values[n]);
        });
    }

    void read_surface() {
        const WrfOptions& options = run_->options;
        if (!has("ZNT") && options.has_farm) {
            read_aside("FARM_Z0", [&](Frame& frame, const Field& farms) {
                frame.z0 = farms;
                for (double& z0 : frame.z0.values) z0 = z0 <= 0 ? value_or(options.surface_z0, 2e-4) : z0;
            });
        }
        if (has("UST")) return read_aside("UST", set_model_stress);
        const bool assumes_sea = !has("ZNT") && !known(options.surface_z0);
        const char* mask = files_.has("LANDMASK") ? "LANDMASK" : files_.has("XLAND") ? "XLAND" : "LU_INDEX";
        const std::vector<Field> land = request_.fields(assumes_sea ? land_share(files_.find(mask)) : Quantity());
        for (std::size_t n = 0; n < land.size(); ++n) {
            if (assumes_sea) require_sea(request_.frames[n], land[n], request_.farms[n], files_.path());
            estimate_stress(request_.frames[n], request_.farms[n], options.surface_z0, options.has_farm);
        }
    }

    void read_driving_wind() {
        std::vector<Vec2> wind(run_->options.pert_coriolis ? request_.levels : 0, run_->options.base_wind);
        if (!wind.empty() && !known(wind.front())) {
            const std::vector<double> u = files_.find("U_BASE").values();
            const std::vector<double> v = files_.find("V_BASE").values();
            if (std::min(u.size(), v.size()) < wind.size())
                throw InputError("no-base-wind",
                                 files_.path() + " has no U_BASE and V_BASE, which wrf.pert_coriolis needs",
                                 "Add them through iofields_filename, or set wrf.geostrophic_wind: [u, v].");
            for (std::size_t k = 0; k < wind.size(); ++k) wind[k] = {u[k], v[k]};
        }
        for (Frame& frame : request_.frames) frame.driving_wind = wind;
    }

    std::shared_ptr<Run> run_;
    WrfStreams files_;
    std::vector<Time> times_;
    std::map<std::string_view, Quantity> variables_;  ///< those of the registry
    int levels_ = 0;
    Time start_ = unknown_start;
    Time resumed_ = unknown_start;
    FrameRequest request_{};  ///< the read in progress
};

}  // namespace

OpenWeather wrf_weather(const WrfOptions& options) {
    return [run = std::make_shared<Run>(Run{options})](const FileGroup& files) {
        return std::make_unique<WrfOutput>(files, run);
    };
}

}  // namespace twoscale
