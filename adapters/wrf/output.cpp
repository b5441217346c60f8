#include "adapters/wrf/output.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "adapters/cf/methods.hpp"
#include "adapters/cf/timeline.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "adapters/netcdf/units.hpp"
#include "adapters/wrf/cuts.hpp"
#include "adapters/wrf/domain.hpp"
#include "adapters/wrf/streams.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/unwritten.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What the files of one run share.
struct Run {
    WrfOptions options;
    int levels = 0;  ///< that the farms have needed so far
    std::vector<Field> scratch;
    bool measured = false;
};

/// A variable that is read, as WRF's Registry defines it.
struct Known {
    const char* name;
    const char* quantity;
    const char* unit;
    const char* datum;
    bool on_levels;
};

constexpr std::array<Known, 21> registry{{
    {"U", "Wind, u", "m s-1", "along the grid", true},
    {"V", "Wind, v", "m s-1", "along the grid", true},
    {"PHB", "Geopotential, base", "m2 s-2", "above sea level", true},
    {"PH", "Geopotential, rest", "m2 s-2", "added to PHB", true},
    {"PB", "Pressure, base", "Pa", "", true},
    {"P", "Pressure, rest", "Pa", "added to PB", true},
    {"T", "Temperature", "K", "potential, less 300 K", true},
    {"THM", "Temperature", "K", "moist potential, less 300 K", true},
    {"QVAPOR", "Humidity", "kg kg-1", "mixing ratio", true},
    {"HGT", "Terrain", "m", "above sea level", false},
    {"UST", "Friction velocity", "m s-1", "along the lowest wind", false},
    {"ZNT", "Roughness", "m", "", false},
    {"FARM_Z0", "Roughness of farms", "m", "", false},
    {"PBLH", "Boundary layer", "m", "above the surface", false},
    {"HFX", "Heat flux", "W m-2", "upward", false},
    {"RUBLTEN", "Tendency, u", "m s-2", "along the grid", true},
    {"RVBLTEN", "Tendency, v", "m s-2", "along the grid", true},
    {"POWER", "Fitch power", "W", "in a cell", false},
    {"THRUST", "Fitch thrust", "N", "in a cell", false},
    {"FARM_THRUST_U", "Thrust of farms, u", "Pa", "along the grid", false},
    {"FARM_THRUST_V", "Thrust of farms, v", "Pa", "along the grid", false},
}};

const std::vector<std::string>& wrf_dimensions() {
    static const std::vector<std::string> names{"Time",        "DateStrLen",       "west_east",  "west_east_stag",
                                                "south_north", "south_north_stag", "bottom_top", "bottom_top_stag"};
    return names;
}

class WrfOutput final : public WeatherFile {
public:
    WrfOutput(const FileGroup& files, std::shared_ptr<Run> run)
        : view_(files.size() > 1 ? join_streams(files, run->options.direct) : nullptr),
          file_(view_ ? Dataset(view_) : Dataset(files.front(), run->options.direct, wrf_dimensions())),
          run_(std::move(run)) {
        const std::string& path = file_.path();
        // WRF writes this first, so it has the most frames if the run was killed.
        static_cast<void>(file_.find("Times"));
        std::vector<std::string> absent;
        for (const char* name : {"U", "V", "PH", "PHB", "P", "PB"}) {
            if (file_.find(name) == nullptr) absent.emplace_back(name);
        }
        if (file_.find("T") == nullptr && file_.find("THM") == nullptr) absent.emplace_back("T (or THM)");
        if (!absent.empty()) {
            throw InputError("absent-variable", fmt::format("{} lacks the variable(s) {}", path, join(absent)),
                             absent.size() > 4 || has("air_pressure")
                                 ? "For another model's output, or what xwrf or wrf-python wrote, set model: cf."
                                 : "The budget needs U, V, PH, PHB, P, PB and T: keep them in the output, or add the "
                                   "files of the stream that has them to the run.");
        }
        measure();
        if (view_ && view_->moments) {
            for (const Moment& moment : *view_->moments) times_.push_back(moment.time);
        } else {
            times_ = read_wrf_times(file_, records_);
        }
        start_ = read_wrf_start(file_).value_or(unknown_start);
        if (start_ > *std::min_element(times_.begin(), times_.end())) start_ = unknown_start;
        resumed_ = stretch_start();
        real_data_ = file_.number(nullptr, "MAP_PROJ") > 0;
        check_means();
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] Grid grid() override { return read_wrf_grid(file_); }

    [[nodiscard]] std::vector<double> grid_signature() override {
        std::vector<double> signature{static_cast<double>(nx_), static_cast<double>(ny_)};
        for (const double corner : read_wrf_corners(file_)) signature.push_back(corner);
        return signature;
    }

    [[nodiscard]] RunInfo info() override {
        RunInfo info;
        info.has_mixing = has_mixing();
        info.has_roughness = has("ZNT") || has("FARM_Z0");
        info.has_fitch_power = has("POWER");
        info.has_rotor_drag = has("FARM_THRUST_U") && has("FARM_THRUST_V");
        if (!has("UST"))
            info.stress = info.has_roughness ? StressSource::LogLawOverModelRoughness : StressSource::LogLaw;
        for (const char* name :
             {"BL_PBL_PHYSICS", "SF_SFCLAY_PHYSICS", "SF_SURFACE_PHYSICS", "MP_PHYSICS", "CU_PHYSICS", "RA_LW_PHYSICS",
              "RA_SW_PHYSICS", "DIFF_OPT", "KM_OPT", "DIFF_6TH_OPT", "DAMP_OPT", "GRID_FDDA", "SST_UPDATE", "ISFTCFLX",
              "GRID_SFDDA", "OBS_NUDGE_OPT", "GUV", "GT", "GQ", "GUV_SFC", "GFDDA_END_H", "XWAVENUM", "YWAVENUM",
              "OBS_COEF_WIND", "DFI_OPT", "BLDT", "HYBRID_OPT",
              // An adaptive step's DT is only the one at which the file was opened.
              known(file_.number(nullptr, "ADAPT_DT_MAX")) ? "ADAPT_DT_MAX" : "DT", "BOTTOM-TOP_GRID_DIMENSION"}) {
            if (const double value = file_.number(nullptr, name); known(value))
                info.physics.emplace_back(name, fmt::format("{:g}", value));
        }
        const auto note = [&](bool applies, Code code, const std::string& text) {
            if (applies) notes.add(code, text);
        };
        note(!has("UST"), "no-stress",
             "The output has no UST, so the neutral log law gives the surface stress, and the loss is off where the "
             "air is not neutral. Keep UST in the output.");
        note(!has("QVAPOR") && has("T"), "no-humidity",
             "The output has no QVAPOR, so the air is taken as dry and its density is up to 1% high. Keep QVAPOR in "
             "the output.");
        note(run_->options.has_farm &&
                 (file_.number(nullptr, "GRID_FDDA") > 0 || file_.number(nullptr, "GRID_SFDDA") > 0 ||
                  file_.number(nullptr, "OBS_NUDGE_OPT") > 0),
             "nudged-farm-run",
             "The farm run was nudged. Make sure that it was not below the boundary layer's top, where nudging undoes "
             "the farm's slowdown.");
        note(file_.number(nullptr, "MAP_PROJ") == 0 && !run_->options.pert_coriolis, "idealised-run",
             "This is an idealised run. If it had pert_coriolis, set wrf.pert_coriolis, or the pressure-gradient term "
             "X_pgf lacks its large-scale part.");
        if (view_) {
            std::vector<const Variable*> used;
            for (const Variable* variable : file_.variables()) {
                if (entry_of(variable->name) != nullptr ||
                    one_of(variable->name, {"XLAT", "XLONG", "U_BASE", "LANDMASK", "XLAND", "LU_INDEX"}))
                    used.push_back(variable);
            }
            view_->check_sources(used, notes);
        }
        const std::string cut = file_.ends_in_partial_record() ? file_.path() : file_.text(nullptr, "cut_short");
        note(!cut.empty(), "partial-frame",
             cut + " was cut short in the middle of a frame. Only its whole frames are used.");

        return info;
    }

    [[nodiscard]] std::vector<Understood> account(const Footprint& farm) override {
        record_ = times_.size() / 2;
        farms_ = {&farm, 1};
        std::vector<Understood> rows{{"Time", "", "",
                                      start_ == unknown_start ? "UTC" : "UTC, in a run from " + iso_time(start_),
                                      iso_time(times_[record_])}};
        for (const Known& entry : registry) {
            const std::string name = entry.name;
            Field field;
            if ((name == "THM" && has("T")) || (name.ends_with("BLTEN") && !has_mixing()) ||
                !read_each(entry.name, entry.on_levels ? 1 : 0, [&](std::size_t) -> Field& { return field; }))
                continue;
            const Variable& variable = *find(name);
            rows.push_back(
                {entry.quantity, view_ ? view_->label(variable) : variable.name, file_.text(&variable, "units"),
                 std::string(entry.datum) +
                     (name == "U" || name == "V" ? staggered_ ? ", on cell faces" : ", at cell centres" : ""),
                 typical_text(median(field.values), name == "QVAPOR" ? "1" : entry.unit)});
        }
        if (!has_mixing())
            rows.push_back(
                {"Tendencies", "", "", "X_dif is the remainder; +:h:0:ZNT,RUBLTEN,RVBLTEN adds them", "none"});
        return rows;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        record_ = record;
        farms_ = farms;
        frames_ = frames;
        run_->scratch.resize(farms.size());
        for (Frame& frame : frames) frame.zero_filled = false;
        int levels = 0;
        read_enough_levels([&](int count) { read_heights(levels = count); }, farms, frames, levels_, run_->levels,
                           file_.path());
        for (Frame& frame : frames) {
            frame.time = times_[record];
            frame.start = start_;
            frame.resumed = resumed_;
            frame.staggered = staggered_;
        }
        read_into("U", &Frame::u, levels);
        read_into("V", &Frame::v, levels);
        read_air(levels);
        if (!std::exchange(run_->measured, true) && layered_) check_levels();
        read_into(has_mixing() ? "RUBLTEN" : "", &Frame::mixing_x, levels);
        read_into(has_mixing() ? "RVBLTEN" : "", &Frame::mixing_y, levels);
        read_into("PBLH", &Frame::boundary_layer_height, 0);
        read_into("HFX", &Frame::heat_flux, 0);
        read_into("POWER", &Frame::power, 0);
        read_into("THRUST", &Frame::fitch_thrust, 0);
        read_into("FARM_DRAG", &Frame::rotor_drag, 0);
        read_into("FARM_THRUST_U", &Frame::thrust_x, 0);
        read_into("FARM_THRUST_V", &Frame::thrust_y, 0);
        read_surface();
        read_driving_wind(levels);
    }

private:
    /// Tools that rewrite the surface's fields may put their names in lower case.
    [[nodiscard]] const Variable* find(const std::string& name) {
        const Variable* variable = file_.find(name);
        const bool needed = name == "UST" || name == "ZNT" || name == "PBLH" || name == "HFX";
        return variable == nullptr && needed ? file_.find(lower(name)) : variable;
    }
    [[nodiscard]] bool has(const char* name) { return find(name) != nullptr; }

    /// Version 3 labels the tendencies as multiplied by the column's mass, which they are only in some releases.
    [[nodiscard]] bool has_mixing() {
        return has("RUBLTEN") && has("RVBLTEN") && !contains(file_.text(find("RUBLTEN"), "units"), "Pa");
    }

    [[nodiscard]] static const Known* entry_of(const std::string& name) {
        const auto* entry = std::find_if(registry.begin(), registry.end(),
                                         [&](const Known& one) { return boost::iequals(name, one.name); });
        return entry != registry.end() ? entry : nullptr;
    }

    /// A tool that averages in time says so in cell_methods, or puts a time with bounds in place of Times.
    void check_means() {
        const Variable& wind = *file_.find("U");
        const Variable* strings = file_.find("Times");
        if (wind.attributes.text("cell_methods").empty() && strings != nullptr && strings->value_size() == 0) return;
        std::vector<Moment> moments;
        for (const Time time : times_) moments.push_back({time});
        // ncra keeps the first of Times and averages XTIME. Where the two agree, the mark of a mean is false.
        const std::vector<Time> middles =
            strings != nullptr && strings->value_size() == 0 ? read_numeric_times(file_) : std::vector<Time>();
        for (std::size_t n = 0; n < middles.size() && middles.size() == times_.size(); ++n)
            moments[n].period = {times_[n], times_[n] + std::max<Time>(2 * (middles[n] - times_[n]), 1)};
        for (const char* name : {"XTIME", "Times", "Time", "time"}) {
            if (!has(name) || file_.text(file_.find(name), "bounds").empty()) continue;
            if (const Moments bounded = Timelines(file_).of(wind).moments) moments = *bounded;
        }
        check_wind_period(wind.attributes, moments, file_.path(), wind.name);
    }

    /// Checks what a later tool did to a variable, when it is first read, and gives the conversion from a unit that the
    /// tool gave it. WRF's own spellings, which vary, need none.
    [[nodiscard]] const UnitConversion& conversion_of(const Variable& variable) {
        const auto [found, fresh] = conversions_.try_emplace(&variable);
        if (!fresh) return found->second;
        check_dimension_order(file_, variable);
        check_statistic(variable.attributes, false, file_.path(), variable.name, notes);
        const Known* entry = entry_of(variable.name);
        if (entry == nullptr || std::string_view(entry->unit) == "K") return found->second;
        const std::string own = file_.text(&variable, "units");
        if (!own.empty() && convertible(own, entry->unit))
            found->second = UnitConversion(own, entry->unit, file_.path());
        return found->second;
    }

    /// START_DATE is the domain's own start or its last restart. The outermost domain of a control run is as old as the
    /// simulation, but a nest or a farm may not be.
    [[nodiscard]] Time stretch_start() const {
        const Time own = parse_time(file_.text(nullptr, "START_DATE")).value_or(unknown_start);
        const bool late = own > start_ && own <= *std::min_element(times_.begin(), times_.end());
        return late && (run_->options.has_farm || file_.number(nullptr, "GRID_ID") > 1) ? own : unknown_start;
    }

    /// Takes the file's size from its variables, since a cut file keeps the whole domain's attributes.
    void measure() {
        for (const char* name : {"U", "V", "P", "PB", "PH", "PHB"}) {
            if (file_.find(name)->rank() < 3 || file_.find(name)->rank() > 4) refuse_shape(*file_.find(name));
            static_cast<void>(conversion_of(*file_.find(name)));
        }
        const Variable& p = *file_.find("P");
        const auto extent = [](const Variable& variable, std::size_t from_end) {
            return variable.shape[variable.rank() - 1 - from_end];
        };
        nx_ = extent(p, 0);
        ny_ = extent(p, 1);
        records_ = p.rank() == 4 ? p.shape[0] : 1;
        check_extent(file_.path(), nx_, ny_, extent(p, 2), records_);
        const auto axis = [](const Variable& variable, std::size_t from_end) {
            return variable.dimensions[variable.rank() - 1 - from_end];
        };
        layered_ = axis(*file_.find("PH"), 2) != axis(p, 2);
        staggered_ = axis(*file_.find("U"), 0) != axis(p, 0) || axis(*file_.find("V"), 1) != axis(p, 1);
        levels_ = static_cast<int>(
            std::min(extent(p, 2), std::max<std::size_t>(extent(*file_.find("PH"), 2), 1) - (layered_ ? 1 : 0)));
        if (levels_ == 0 || contains(p.dimensions.back(), "south") || contains(p.dimensions.back(), "bottom"))
            refuse_shape(p);
        if (!layered_ && !has("HGT"))
            throw InputError(
                "terrain-needed",
                file_.path() + ": PH was brought to the layers' middles, and there is no HGT to give the surface",
                "Keep HGT, or the staggered PH and PHB.");
        const Attributes& wind = file_.find("U")->attributes;
        if (!staggered_ && (wind.text("standard_name") == "eastward_wind" || described_with(wind, {"earth"})))
            throw InputError("turned-winds",
                             file_.path() + ": U says that it points east, and WRF's own follows the grid",
                             "Keep WRF's own U and V, or export heights and pressure too and set model: cf.");
        if (staggered_ && (extent(*file_.find("U"), 0) != nx_ + 1 || extent(*file_.find("V"), 1) != ny_ + 1)) {
            refuse_patch();
            throw InputError(
                "uneven-cut",
                fmt::format("{}: U has {} points across {} cells and V has {} across {}; staggered winds have one more",
                            file_.path(), extent(*file_.find("U"), 0), nx_, extent(*file_.find("V"), 1), ny_),
                "Cut again with -d west_east,A,B -d west_east_stag,A,B+1, and the same for south_north.");
        }
    }

    /// WRF gives the last staggered point only to the patches at the domain's far edge, and the first file is not one.
    void refuse_patch() const {
        for (const std::string axis : {"WEST-EAST", "SOUTH-NORTH"}) {
            const auto end = [&](const char* kind) {
                return file_.number(nullptr, (axis + "_PATCH_END_" + kind).c_str());
            };
            if (end("STAG") != end("UNSTAG")) continue;
            throw InputError("split-output",
                             file_.path() + " holds one rank's patch of the domain, as io_form_history = 102 writes it",
                             "Join the patches of each time into one file, and give only those. Or run WRF with "
                             "io_form_history = 2 or 11.");
        }
    }

    [[noreturn]] void refuse_shape(const Variable& variable) const {
        throw InputError("wrong-dimensions",
                         fmt::format("{}: {} has the dimensions ({}), which are not those that WRF writes",
                                     file_.path(), variable.name, join(variable.dimensions)),
                         "Keep WRF's dimensions and their order.");
    }

    /// Reads a variable for every farm; `levels` is 0 for a surface field. The fields are left empty if there is none.
    template <class Target>
    bool read_each(const char* name, int levels, Target target) {
        const Variable* variable = find(name);
        if (variable == nullptr) {
            for (std::size_t n = 0; n < farms_.size(); ++n) target(n) = {};
            return false;
        }
        const UnitConversion& conversion = conversion_of(*variable);
        const std::size_t space = levels > 0 ? 3 : 2;
        const std::size_t rank = variable->rank();
        if (rank < space || rank > space + 1) refuse_shape(*variable);
        const std::size_t more_x = variable->shape[rank - 1] - nx_;
        const std::size_t more_y = variable->shape[rank - 2] - ny_;
        if (more_x != (staggered_ && variable->name == "U" ? 1 : 0) ||
            more_y != (staggered_ && variable->name == "V" ? 1 : 0))
            refuse_shape(*variable);
        std::vector<Slab> slabs(farms_.size());
        for (std::size_t n = 0; n < farms_.size(); ++n) {
            const Window& window = farms_[n].window;
            Field& field = target(n);
            field.resize(window.nx + static_cast<int>(more_x), window.ny + static_cast<int>(more_y),
                         std::max(levels, 1));
            Slab& slab = slabs[n];
            slab.start[0] = rank > space ? record_ : 0;
            slab.count[0] = 1;
            if (levels > 0) slab.count.at(rank - 3) = levels;
            slab.start.at(rank - 2) = window.j;
            slab.count.at(rank - 2) = field.ny;
            slab.start.at(rank - 1) = window.i;
            slab.count.at(rank - 1) = field.nx;
            slab.out = field.values.data();
        }
        file_.read(*variable, slabs);
        for (std::size_t n = 0; n < farms_.size(); ++n) conversion.apply(target(n).values);
        return true;
    }

    /// Marks a frame that has zeros where WRF writes none. An idealised run can keep its perturbations at zero, and the
    /// surface's fields are zero before the first step.
    void note_zeros(std::string_view name, const Field& field, Frame& frame) const {
        const bool first = times_[record_] == resumed_ || (record_ == 0 && start_ == unknown_start);
        const bool never_zero = (real_data_ && (name == "T" || name == "THM" || name == "P" || name == "PH")) ||
                                (!first && (name == "UST" || name == "ZNT" || name == "PBLH"));
        if (never_zero && has_block_of_zeros(field, name == "PH" ? 1 : 0)) frame.zero_filled = true;
    }

    bool read_into(const char* name, Field Frame::*field, int levels) {
        const bool found = read_each(name, levels, [&](std::size_t n) -> Field& { return frames_[n].*field; });
        for (Frame& frame : frames_) note_zeros(name, frame.*field, frame);
        return found;
    }

    /// Reads a variable aside, and calls `use(frame, field)` for each farm if the file has it.
    template <class Use>
    bool read_aside(const char* name, int levels, Use use) {
        if (!has(name)) return false;
        read_each(name, levels, [&](std::size_t n) -> Field& { return run_->scratch[n]; });
        for (std::size_t n = 0; n < farms_.size(); ++n) {
            note_zeros(name, run_->scratch[n], frames_[n]);
            use(frames_[n], run_->scratch[n]);
        }
        return true;
    }

    [[noreturn]] void refuse_zeros() const {
        throw InputError(
            "damaged-file",
            fmt::format(
                "{}: the frame at {} holds zeros in place of pressure or height, so the file is cut short or damaged",
                file_.path(), iso_time(times_[record_])),
            "Was the run killed? Remove the file from the case, or cut off that frame with ncks.");
    }

    /// Reads a geopotential that a tool brought to the layers' middles. Each level is half way between its bounds.
    void read_centred_heights(int levels) {
        read_into("HGT", &Frame::terrain, 0);
        read_into("PH", &Frame::height, levels);
        read_aside("PHB", levels, [&](Frame& frame, const Field& base) {
            check_geopotential_rises(file_, base);
            frame.density.resize(base.nx, base.ny, levels);
            frame.interface.reset(base.nx, base.ny, levels + 1);
            for (int k = 0; k < levels; ++k) {
                for (int cell = 0; cell < base.nx * base.ny; ++cell) {
                    double& height = frame.height(k, cell);
                    height = (height + base(k, cell)) / gravity - frame.terrain(0, cell);
                    frame.interface(k + 1, cell) = 2 * height - frame.interface(k, cell);
                    if (frame.interface(k + 1, cell) <= height) refuse_lifted(file_);
                }
            }
        });
    }

    void read_heights(int levels) {
        if (!layered_) return read_centred_heights(levels);
        read_into("PH", &Frame::interface, levels + 1);
        read_aside("PHB", levels + 1, [&](Frame& frame, const Field& base) {
            check_geopotential_rises(file_, base);
            const int cells = base.nx * base.ny;
            frame.terrain.resize(base.nx, base.ny, 1);
            frame.height.resize(base.nx, base.ny, levels);
            frame.density.resize(base.nx, base.ny, levels);
            for (int cell = 0; cell < cells; ++cell)
                frame.terrain(0, cell) = (frame.interface(0, cell) + base(0, cell)) * (1 / gravity);
            for (int k = 0; k <= levels; ++k) {
                for (int cell = 0; cell < cells; ++cell)
                    frame.interface(k, cell) =
                        (frame.interface(k, cell) + base(k, cell)) * (1 / gravity) - frame.terrain(0, cell);
            }
            for (std::size_t n = 0; n < frame.height.values.size(); ++n)
                frame.height.values[n] = (frame.interface.values[n] + frame.interface.values[n + cells]) / 2;
            if (base.values.back() == 0 || frame.height.values.back() <= 0) refuse_zeros();
        });
    }

    /// Checks that no level was cut out. Once is enough, since a run's files are cut alike.
    void check_levels() {
        bool lifted = false;
        const bool has_terrain = read_aside("HGT", 0, [&](Frame& frame, const Field& terrain) {
            lifted = lifted || frame.terrain(0, 0) - terrain(0, 0) > 1.5;
        });
        if (const Variable* eta = file_.find("ZNW"); !has_terrain && eta != nullptr)
            lifted = file_.read(*eta, {}, {1, 1}).front() < 0.9999;
        if (lifted) refuse_lifted(file_);
        check_eta(file_);
        check_base_state(file_, levels_, notes);
        if (stated_levels(file_) <= levels_) return;
        read_each("PSFC", 0, [&](std::size_t n) -> Field& { return run_->scratch[n]; });
        check_thickness(file_, frames_.front(), run_->scratch.front());
    }

    /// ρ = p(1 + q)/(R·θ_m·(p/p0)^(R/c_p)), with θ_m = θ(1 + q·R_v/R).
    void read_air(int levels) {
        read_into("P", &Frame::pressure, levels);
        read_aside("PB", levels, [&](Frame& frame, const Field& base) {
            check_pressure_falls(file_, base);
            for (std::size_t n = 0; n < base.values.size(); ++n) frame.pressure.values[n] += base.values[n];
            if (base.values.back() == 0) refuse_zeros();
        });
        const bool moist = !has("T") && file_.number(nullptr, "USE_THETA_M") != 0;
        read_aside(has("T") ? "T" : "THM", levels, [&](Frame& frame, const Field& theta) {
            for (std::size_t n = 0; n < theta.values.size(); ++n) {
                // In single precision, like the output itself, since this is the costliest step of all.
                const float compression = std::pow(static_cast<float>(frame.pressure.values[n] * 1e-5),
                                                   static_cast<float>(1 - gas_constant / heat_capacity));
                frame.density.values[n] = 1e5 * compression / (gas_constant * (theta.values[n] + 300));
            }
        });
        read_aside("QVAPOR", levels, [&](Frame& frame, const Field& vapour) {
            const double ratio = moist ? 0 : vapour_ratio;
            for (std::size_t n = 0; n < vapour.values.size(); ++n)
                frame.density.values[n] *= (1 + vapour.values[n]) / (1 + ratio * vapour.values[n]);
        });
    }

    void read_surface() {
        const bool own_roughness = read_into("ZNT", &Frame::z0, 0);
        if (!own_roughness && run_->options.has_farm && read_into("FARM_Z0", &Frame::z0, 0)) {
            for (Frame& frame : frames_) {
                for (double& z0 : frame.z0.values) z0 = z0 <= 0 ? value_or(run_->options.surface_z0, 2e-4) : z0;
            }
        }
        const bool own_stress = read_aside("UST", 0, [](Frame& frame, const Field& friction) {
            set_stress(frame, friction);
            // Before its first step the model has only a placeholder for u*.
            const bool first = frame.time == frame.start || frame.time == frame.resumed || frame.start == unknown_start;
            if (first && *std::max_element(friction.values.begin(), friction.values.end()) < 0.002)
                frame.stress_x = frame.stress_y = {};
        });
        if (own_stress) return;
        std::vector<Field> land(farms_.size());
        const bool assumes_sea = !own_roughness && !known(run_->options.surface_z0);
        const char* mask = !assumes_sea ? "" : has("LANDMASK") ? "LANDMASK" : has("XLAND") ? "XLAND" : "LU_INDEX";
        const bool masked = read_each(mask, 0, [&](std::size_t n) -> Field& { return land[n]; });
        for (std::size_t n = 0; n < farms_.size(); ++n) {
            if (masked) to_land_share(land[n].values, *find(mask), file_.attributes());
            if (assumes_sea) require_sea(frames_[n], land[n], farms_[n], file_.path());
            estimate_stress(frames_[n], farms_[n], run_->options.surface_z0, run_->options.has_farm);
        }
    }

    void read_driving_wind(int levels) {
        std::vector<Vec2> wind(run_->options.pert_coriolis ? levels : 0, run_->options.base_wind);
        if (!wind.empty() && !known(wind.front())) {
            if (!has("U_BASE") || !has("V_BASE")) {
                throw InputError("no-base-wind",
                                 file_.path() + " has no U_BASE and V_BASE, which wrf.pert_coriolis needs",
                                 "Add them through iofields_filename, or set wrf.geostrophic_wind: [u, v].");
            }
            const auto profile = [&](const char* name) {
                const auto count = static_cast<std::size_t>(levels);
                return file_.find(name)->rank() == 2 ? file_.read(*file_.find(name), {record_, 0}, {1, count})
                                                     : file_.read(*file_.find(name), {}, {count});
            };
            const auto u = profile("U_BASE");
            const auto v = profile("V_BASE");
            for (int k = 0; k < levels; ++k) wind[k] = {u.at(k), v.at(k)};
        }
        for (Frame& frame : frames_) frame.driving_wind = wind;
    }

    std::shared_ptr<View> view_;  ///< null for a single file
    Dataset file_;
    std::shared_ptr<Run> run_;
    std::size_t nx_ = 0;
    std::size_t ny_ = 0;
    int levels_ = 0;
    bool staggered_ = true;  ///< U and V
    bool layered_ = true;    ///< whether PH is on the layers' bounds
    std::map<const Variable*, UnitConversion> conversions_;
    std::size_t records_ = 0;
    std::vector<Time> times_;
    Time start_ = unknown_start;
    Time resumed_ = unknown_start;
    bool real_data_ = false;

    // The read in progress.
    std::size_t record_ = 0;
    std::span<const Footprint> farms_;
    std::span<Frame> frames_;
};

}  // namespace

OpenWeather wrf_weather(const WrfOptions& options) {
    auto run = std::make_shared<Run>();
    run->options = options;
    return [run](const FileGroup& files) { return std::make_unique<WrfOutput>(files, run); };
}

}  // namespace twoscale
