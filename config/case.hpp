#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "config/sections.hpp"
#include "coupler/core/error.hpp"

// A case file's settings. docs/case-file.md, which the schema writes, says what each one means.

namespace twoscale {

struct Case {
    std::string path;
    std::string text;

    /// The place of each key that the file has, such as `case.yaml:9`, by its path, such as `internal.gamma`.
    std::map<std::string, std::string> stated;

    WeatherKind model = WeatherKind::Auto;  ///< until use_model
    std::vector<std::string> control;
    std::vector<std::string> farm_run;
    std::string grid;
    Time spin_up = 0;  ///< see forecast_spin_up
    std::vector<FarmSpec> farms;
    std::vector<ClusterSpec> clusters;
    double farm_layer = missing;
    bool farm_layer_from_profile = false;
    double control_volume = missing;
    int advection_order = 5;
    double boundary_zone = missing;
    double surface_z0 = missing;
    bool align_crops = false;
    bool cache = true;
    InternalSpec internal;
    ExtractabilitySpec extractability;
    LoopSpec loop;
    WrfSpec wrf;
    CfSpec cf;
    std::string output = "out";
    std::vector<NeighbourSpec> neighbours = {};
    InflowKind inflow = InflowKind::Rotor;
    PointSpec series = {};
    PointSpec climate = {};
    Interval period = {};
    bool turbine_series = false;
    bool simulation_outputs = false;
    bool from_system = false;  ///< whether `path` is a windIO system, for which `text` was made

    /// Whether `twoscale hook` fits the model.
    [[nodiscard]] bool has_hook() const { return model == WeatherKind::Wrf || model == WeatherKind::Mpas; }
    /// Whether the weather is known at one point only, so that there is no model to run.
    [[nodiscard]] bool at_point() const { return model == WeatherKind::Series || model == WeatherKind::Climate; }
    /// Whether a farm can be slowed by another.
    [[nodiscard]] bool has_other_farms() const { return farms.size() + neighbours.size() > 1; }
    /// Whether each turbine is solved by itself, so that it can start and stop.
    [[nodiscard]] bool by_turbine() const { return internal.model->name == "wake" && extractability.allows_flow(); }
    /// Whether a file is to have each turbine's values at each time.
    [[nodiscard]] bool writes_turbine_values() const { return turbine_series || simulation_outputs; }
    [[nodiscard]] const PointSpec& point() const { return model == WeatherKind::Climate ? climate : series; }
    [[nodiscard]] bool rotor_inflow() const { return inflow != InflowKind::Layer; }
    [[nodiscard]] std::filesystem::path folder() const { return std::filesystem::path(path).parent_path(); }
    /// A path of the case's, as seen from the working directory.
    [[nodiscard]] std::string resolve(const std::string& relative) const { return (folder() / relative).string(); }
    [[nodiscard]] std::filesystem::path output_folder() const { return folder() / output; }
};

/// The largest case file that is read.
inline constexpr std::size_t case_limit = std::size_t{1} << 20U;

/// Reads a case from its UTF-8 text. Throws InputError with the path and the line.
[[nodiscard]] Case parse_case(const std::string& text, const std::string& path);

/// Sets the model and the defaults that go with it, and refuses the keys that it cannot use. `parse_case` does this
/// where the case names its model.
void use_model(Case& settings, WeatherKind model);

/// The case's spin-up if its weather is a forecast model's run.
[[nodiscard]] Time forecast_spin_up(const Case& settings);

/// Throws InputError if the case states `key`. `reason` follows "has no effect".
void refuse_key(const Case& settings, const std::string& key, const std::string& reason,
                const std::string& remedy = "Remove it.");

/// Throws InputError if the case has no weather model, which `work` needs.
void require_weather_model(const Case& settings, const std::string& work);

/// The same for work that feeds the model at all its times, and so can have no period either.
void require_whole_runs(const Case& settings, const std::string& work);

/// Those of a record's ascending times that lie in the case's period. Throws InputError, naming `record`, if none does.
[[nodiscard]] std::vector<Time> times_in_period(const Case& settings, std::vector<Time> times,
                                                const std::string& record);

/// The reference page of every key, in Markdown.
[[nodiscard]] std::string case_reference();

/// A text as a YAML string that reads back as itself.
[[nodiscard]] std::string yaml_string(const std::string& text);

}  // namespace twoscale
