#include "adapters/cf/output.hpp"

#include <fmt/format.h>

#include "adapters/cf/horizontal.hpp"
#include "adapters/cf/layers.hpp"
#include "adapters/cf/methods.hpp"
#include "adapters/cf/surface.hpp"
#include "adapters/cf/vertical.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What the files of one run share.
struct Run {
    CfOptions options;
    int levels = 0;  ///< that the farms have needed so far
};

VectorField listed_wind(Catalogue& catalogue) {
    VectorField wind = find_wind(catalogue);
    wind.list(catalogue, "Wind");
    return wind;
}

class CfOutput final : public WeatherFile {
public:
    CfOutput(const FileGroup& files, std::shared_ptr<Run> run)
        : run_(std::move(run)),
          catalogue_(files, run_->options, notes),
          moments_(*catalogue_.wind.moments),
          times_(times_of(catalogue_.wind.moments)),
          wind_(listed_wind(catalogue_)),
          horizontal_(catalogue_),
          vertical_(catalogue_),
          surface_(catalogue_, wind_),
          mixing_(
              find_vector(catalogue_, wind_, "mixing",
                          {"tendency_of_@_wind_due_to_diffusion", "tendency_of_@_wind_due_to_boundary_layer_mixing"},
                          On::Levels, {"m s-2"})) {
        mixing_.list(catalogue_, "Tendency");
        horizontal_.check_axes(wind_);
        check_wind_period(wind_.x);
        if (vertical_.isobaric()) {
            low_winds_ = find_low_winds(catalogue_, wind_, 300);
        } else if (const double lowest = vertical_.lowest_height(); lowest > highest_first_level) {
            low_winds_ = find_low_winds(catalogue_, wind_, lowest - 15);
        }
        const bool polar =
            wind_.polar || std::ranges::any_of(low_winds_, [](const auto& low) { return low.second.polar; });
        if (run_->options.direction != "auto" && !polar)
            throw InputError("unused-key", catalogue_.path() + " has no wind direction that cf.direction applies to",
                             "Remove the key.");
    }

    [[nodiscard]] const std::vector<Time>& times() const override { return times_; }
    [[nodiscard]] Time start(std::size_t record) const override { return moments_[record].start; }
    [[nodiscard]] Period stress_period(std::size_t record) override { return surface_.stress_period(record); }

    [[nodiscard]] Grid grid() override {
        const Window all{0, 0, catalogue_.nx, catalogue_.ny};
        Grid grid{.source = catalogue_.path(),
                  .nx = all.nx,
                  .ny = all.ny,
                  .centre = horizontal_.centres(all),
                  .terrain = vertical_.terrain(0, all).values,
                  .domain_nx = all.nx,
                  .domain_ny = all.ny,
                  .offset = {}};
        if (!std::ranges::all_of(grid.centre, [](Vec2 at) { return std::abs(at.y) < 90.001 && std::abs(at.x) < 720; }))
            throw InputError("impossible-coordinates",
                             grid.source + ": its latitude or longitude holds fill values, or places off the Earth",
                             "Cut the file to the part that has coordinates, and check their units.");
        complete(grid);
        return grid;
    }

    [[nodiscard]] std::vector<double> grid_signature() override {
        const Vec2 first = horizontal_.centres({0, 0, 1, 1}).front();
        const Vec2 last = horizontal_.centres({catalogue_.nx - 1, catalogue_.ny - 1, 1, 1}).front();
        return {1.0 * catalogue_.nx, 1.0 * catalogue_.ny, first.y, first.x, last.y};
    }

    [[nodiscard]] RunInfo info() override {
        warn_of_idle_file();
        if (moments_.front().may_be_start && wind_.x.text("GRIB_dataType") != "an")
            notes.add(
                "unclear-times",
                "The times may be the forecasts' starts, and are taken as when the winds hold. Keep valid_time in the "
                "file. Or, beside a lead time, give them the standard_name time or forecast_reference_time.");
        return {.stress = surface_.source(),
                .has_mixing = static_cast<bool>(mixing_),
                .has_roughness = surface_.has_roughness(),
                .stress_is_mean = surface_.stress_is_mean(),
                .assumes_sea_level = vertical_.assumes_sea_level()};
    }

    [[nodiscard]] std::vector<Understood> account(const Footprint& farm) override {
        const std::size_t record = times_.size() / 2;
        const Window& window = farm.window;
        const Vec2 middle = horizontal_.centres({window.i + window.nx / 2, window.j + window.ny / 2, 1, 1}).front();
        std::vector<Understood> rows{understood_time(moments_[record]),
                                     {"Place", "", "", horizontal_.datum(), describe(true, middle)},
                                     vertical_.account()};
        for (const auto& [role, quantity, datum] : catalogue_.in_use) {
            if (!role.empty()) rows.push_back(understood(role, quantity, datum, catalogue_.path(), record, window));
        }
        if (!mixing_) rows.push_back({"Tendencies", "", "", "X_dif is the remainder", "none"});
        std::vector<std::string> others;
        for (const Quantity& variable : catalogue_.variables) {
            const bool field =
                std::ranges::count_if(variable.shape, [](std::size_t length) { return length > 2; }) >= 2;
            if (field && variable.moments && !catalogue_.is_listed(variable) && !one_of(variable.name, others))
                others.push_back(variable.name);
        }
        if (!others.empty()) rows.push_back({"Not used", "", "", printable(join(others), 400), ""});
        return rows;
    }

    void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) override {
        const auto read_levels = [&](int levels) {
            const FrameRequest request{record, farms, frames, levels};
            vertical_.read(request);
            wind_.read(request, &Frame::u, &Frame::v);
            mixing_.read(request, &Frame::mixing_x, &Frame::mixing_y);
            for (Frame& frame : frames) drop_buried_levels(frame, vertical_.isobaric());
            add_low_winds(low_winds_, request);
            for (Frame& frame : frames) complete_layers(frame);
        };
        read_enough_levels(read_levels, farms, frames, catalogue_.nz, run_->levels, catalogue_.path());
        surface_.read({record, farms, frames});
        for (Frame& frame : frames) {
            frame.time = times_[record];
            frame.start = start(record);
        }
    }

private:
    void warn_of_idle_file() {
        std::map<std::string, bool> used;
        for (const Quantity& variable : catalogue_.variables) used[variable.file] |= catalogue_.is_listed(variable);
        const auto idle = std::ranges::find_if(used, [](const auto& file) { return !file.second; });
        if (idle == used.end()) return;
        // The digits of a short file's name are masked, so that a series of such files gets one warning.
        std::string name = std::filesystem::path(idle->first).filename().string();
        std::ranges::replace_if(
            name, [&](char c) { return times_.size() < 24 && c >= '0' && c <= '9'; }, '?');
        notes.add(
            "file-not-used",
            printable(name) + " is not used: it adds nothing that is needed and lies on the winds' cells and levels.");
    }

    std::shared_ptr<Run> run_;
    Catalogue catalogue_;
    const std::vector<Moment>& moments_;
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
