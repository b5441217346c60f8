#include "adapters/cf/output.hpp"

#include <fmt/format.h>

#include "adapters/cf/contents.hpp"
#include "adapters/cf/horizontal.hpp"
#include "adapters/cf/layers.hpp"
#include "adapters/cf/methods.hpp"
#include "adapters/cf/surface.hpp"
#include "adapters/cf/vertical.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using On = Catalogue::On;

struct Run {
    CfOptions options;
    int levels = 0;
};

std::vector<Time> times_of_winds(const Catalogue& catalogue) {
    if (catalogue.time != View::time_dimension || !catalogue.view.moments) {
        throw InputError("no-times", catalogue.file.path() + " has no time coordinate for its winds",
                         "Keep it, with units such as \"hours since 2024-01-01\".");
    }
    std::vector<Time> times;
    for (const Moment& moment : *catalogue.view.moments) times.push_back(moment.time);
    return times;
}

class CfOutput final : public WeatherFile {
public:
    CfOutput(const FileGroup& files, std::shared_ptr<Run> run)
        : run_(std::move(run)),
          view_(cf_contents(files, run_->options, notes)),
          catalogue_(view_, run_->options),
          times_(times_of_winds(catalogue_)),
          wind_(find_wind(catalogue_)),
          horizontal_(catalogue_),
          vertical_(catalogue_),
          surface_(catalogue_, wind_, notes),
          mixing_(
              find_vector(catalogue_, wind_, "mixing",
                          {"tendency_of_@_wind_due_to_diffusion", "tendency_of_@_wind_due_to_boundary_layer_mixing"},
                          On::Levels, {"m s-2"})) {
        horizontal_.check_axes(wind_);
        if (vertical_.isobaric()) {
            low_winds_ = LowWinds(catalogue_, wind_, 300);
        } else if (const double lowest = vertical_.lowest_height(); lowest > highest_first_level) {
            low_winds_ = LowWinds(catalogue_, wind_, lowest - 15);
        }
        if (run_->options.direction != "auto" && !wind_.polar && !low_winds_.polar())
            throw InputError("unused-key", file_.path() + " has no wind direction that cf.direction applies to",
                             "Remove the key.");
        for (const auto& [role, quantity, datum] : parts()) {
            const Attributes& own = quantity.attributes();
            check_statistic(own, role.starts_with("Stress") || role == "Heat flux", file_.path(), quantity.name(),
                            notes);
            for (const std::string& other : words(own.text("ancillary_variables"))) {
                if (const Variable* flags = file_.find(other);
                    flags != nullptr && !file_.text(flags, "flag_meanings").empty())
                    notes.add(
                        "flags-not-applied",
                        fmt::format(
                            "The flags in {} are not applied to {}. Set the values that they rule out to _FillValue.",
                            printable(other), quantity.name()));
            }
            if (!has_unknown_unit(file_, *quantity.variable)) continue;
            notes.add("assumed-unit",
                      fmt::format("ecCodes does not know the unit of {}, which is taken to be in {}. Check its typical "
                                  "value in `twoscale check`.",
                                  quantity.name(), quantity.unit));
        }
        check_wind_period(wind_.x.attributes(), *view_->moments, file_.path(), wind_.x.name());
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] Time start(std::size_t record) const override { return (*view_->moments)[record].start; }
    [[nodiscard]] Period stress_period(std::size_t record) override { return surface_.stress_period(record); }

    [[nodiscard]] Grid grid() override {
        Grid grid;
        grid.source = file_.path();
        grid.nx = grid.domain_nx = static_cast<int>(catalogue_.nx);
        grid.ny = grid.domain_ny = static_cast<int>(catalogue_.ny);
        grid.offset = {};
        grid.centre = horizontal_.centres({0, 0, grid.nx, grid.ny});
        const auto on_earth = [](Vec2 centre) { return std::abs(centre.y) < 90.001 && std::abs(centre.x) < 720; };
        if (!std::all_of(grid.centre.begin(), grid.centre.end(), on_earth)) {
            throw InputError("impossible-coordinates",
                             file_.path() + ": its latitude or longitude holds fill values, or places off the Earth",
                             "Cut the file to the part that has coordinates, and check their units.");
        }
        grid.terrain = vertical_.terrain(0, {0, 0, grid.nx, grid.ny}).values;
        complete(grid);
        return grid;
    }

    [[nodiscard]] std::vector<double> grid_signature() override {
        const auto nx = static_cast<int>(catalogue_.nx);
        const auto ny = static_cast<int>(catalogue_.ny);
        const Vec2 first = horizontal_.centres({0, 0, 1, 1}).front();
        const Vec2 last = horizontal_.centres({nx - 1, ny - 1, 1, 1}).front();
        return {1.0 * nx, 1.0 * ny, first.y, first.x, last.y};
    }

    [[nodiscard]] RunInfo info() override {
        RunInfo info{surface_.source(), static_cast<bool>(mixing_), surface_.has_roughness()};
        vertical_.warn(notes);
        info.assumes_sea_level = vertical_.assumes_sea_level();
        info.stress_is_mean = surface_.stress_is_mean();
        std::vector<const Variable*> used;
        for (const Part& part : parts()) used.push_back(std::get<Quantity>(part).variable);
        for (const Variable* variable : horizontal_.variables()) used.push_back(variable);
        view_->check_sources(used, notes);
        const auto note = [&](bool applies, Code code, const std::string& text) {
            if (applies) notes.add(code, text);
        };
        note(horizontal_.assumes_earth(), "unstated-earth",
             "The grid mapping does not give the Earth's shape, so WGS 84 stands in. If the model's Earth is a sphere, "
             "farms are misplaced by kilometres: add earth_radius.");
        note(view_->moments->front().may_be_start && file_.text(wind_.x.variable, "GRIB_dataType") != "an",
             "unclear-times",
             "The times may be the forecasts' starts, and are taken as when the winds hold. Keep valid_time in the "
             "file. Or, beside a lead time, give them the standard_name time or forecast_reference_time.");
        note(!file_.text(nullptr, "cut_short").empty(), "partial-frame",
             file_.path() + " was cut short in the middle of a frame. Only its whole frames are used.");

        return info;
    }

    [[nodiscard]] std::vector<Understood> account(const Footprint& farm) override {
        const std::size_t record = times_.size() / 2;
        const Variable* levels = vertical_.coordinate();
        const Time start = (*view_->moments)[record].start;
        std::vector<Understood> rows{{"Time", "", "",
                                      start == unknown_start    ? "UTC"
                                      : start == times_[record] ? "UTC, at its own reference time"
                                                                : "UTC, in a forecast from " + iso_time(start),
                                      iso_time(times_[record])},
                                     {"Place", "", "", horizontal_.datum(), ""},
                                     {"Levels", catalogue_.z, levels != nullptr ? file_.text(levels, "units") : "",
                                      vertical_.datum(), fmt::format("{} in all", catalogue_.nz)}};
        const Vec2 middle =
            horizontal_.centres({farm.window.i + farm.window.nx / 2, farm.window.j + farm.window.ny / 2, 1, 1}).front();
        rows[1].typical = describe(true, middle);
        std::set<const Variable*> used;
        for (const auto& [name, quantity, datum] : parts()) {
            used.insert(quantity.variable);
            rows.push_back({name, view_->label(*quantity.variable), file_.text(quantity.variable, "units"), datum,
                            typical(quantity, record, farm.window)});
        }
        for (const Variable* variable : horizontal_.variables()) used.insert(variable);
        std::set<std::string> bounds;
        for (const Variable* variable : used) bounds.insert(file_.text(variable, "bounds"));
        std::vector<std::string> others;
        for (const Variable* variable : file_.variables()) {
            const auto long_axes = std::count_if(variable->shape.begin(), variable->shape.end(),
                                                 [](std::size_t length) { return length > 2; });
            if (!used.contains(variable) && variable->rank() > 2 && long_axes >= 2 && !bounds.contains(variable->name))
                others.push_back(own_name(variable->name));
        }
        if (!mixing_) rows.push_back({"Tendencies", "", "", "X_dif is the remainder", "none"});
        if (!others.empty()) rows.push_back({"Not used", "", "", printable(join(others), 400), ""});
        return rows;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        std::vector<Window> windows;
        for (const Footprint& farm : farms) windows.push_back(farm.window);
        const auto read_levels = [&](int levels) {
            vertical_.read(record, windows, levels, frames);
            wind_.read(catalogue_, record, farms, levels, frames, &Frame::u, &Frame::v);
            mixing_.read(catalogue_, record, farms, levels, frames, &Frame::mixing_x, &Frame::mixing_y);
            for (Frame& frame : frames) drop_buried_levels(frame, vertical_.isobaric());
            low_winds_.add(catalogue_, record, farms, frames);
            for (Frame& frame : frames) complete_layers(frame);
        };
        read_enough_levels(read_levels, farms, frames, static_cast<int>(catalogue_.nz), run_->levels, file_.path());
        surface_.read(record, farms, frames);
        for (Frame& frame : frames) {
            frame.time = times_[record];
            frame.start = (*view_->moments)[record].start;
        }
    }

private:
    [[nodiscard]] std::vector<Part> parts() const {
        std::vector<Part> all{{wind_.polar ? "Wind speed" : "Wind, u", wind_.x, wind_.polar ? "" : wind_.datum()},
                              {wind_.polar ? "Wind direction" : "Wind, v", wind_.y, wind_.datum()}};
        for (const auto& more : {low_winds_.parts(), vertical_.parts(), surface_.parts()})
            all.insert(all.end(), more.begin(), more.end());
        if (!mixing_) return all;
        all.emplace_back("Tendency, u", mixing_.x, mixing_.datum());
        all.emplace_back("Tendency, v", mixing_.y, mixing_.datum());
        return all;
    }

    /// The median on the lowest level that has values.
    [[nodiscard]] std::string typical(const Quantity& quantity, std::size_t record, const Window& window) const {
        const Field field = catalogue_.read(quantity, record, window, std::min(static_cast<int>(catalogue_.nz), 3));
        for (int k = 0; k < field.nz; ++k) {
            const auto level = field.values.begin() + static_cast<std::ptrdiff_t>(k) * window.cells();
            if (const double value = median({level, level + window.cells()}); known(value))
                return typical_text(value, quantity.unit);
        }
        return "missing";
    }

    std::shared_ptr<Run> run_;
    std::shared_ptr<View> view_;
    Catalogue catalogue_;
    Dataset& file_ = catalogue_.file;
    std::vector<Time> times_;
    VectorField wind_;
    Horizontal horizontal_;
    Vertical vertical_;
    Surface surface_;
    VectorField mixing_;
    LowWinds low_winds_;
};

}  // namespace

OpenWeather cf_weather(const CfOptions& options) {
    return [run = std::make_shared<Run>(Run{options})](const FileGroup& files) {
        return std::make_unique<CfOutput>(files, run);
    };
}

}  // namespace twoscale
