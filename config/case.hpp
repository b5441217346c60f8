#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "config/farm_keys.hpp"
#include "config/model_keys.hpp"
#include "config/point_keys.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"

// A case file's settings. docs/case-file.md, which the schema writes, says what each one means.

namespace twoscale {

struct ClusterSpec {
    std::string where;
    std::string name;
    std::vector<std::string> farms;
};

struct InternalSpec {
    std::string model = "wake";
    double gamma = 2;
    double c_chi = 0.14;
    double ct_star = missing;
    double ct_prime = missing;
    std::string table;
    std::string polar;
    std::string blade;
    double drag_ratio = 0.01067;
    double tip_speed_ratio = missing;
    double pitch = 0;
    double cf0 = missing;
    double direction_spread = 3;
};

struct ExtractabilitySpec {
    std::string model = "auto";
    double zeta = missing;
    std::string calibration;

    [[nodiscard]] bool allows_flow() const { return (model == "auto" || model == "flow") && !known(zeta); }
};

struct LoopSpec {
    std::string command;
    std::string model_output;
    int max_runs = 6;
    double tolerance = 0.005;
    double share = 0.95;
    double max_z0_fraction = missing;  ///< see use_model
};

struct Case {
    std::string path;
    std::string text;

    /// The place of each key that the file has, such as `case.yaml:9`, by its path, such as `internal.gamma`.
    std::map<std::string, std::string> stated;

    std::string model = "auto";  ///< until use_model
    std::vector<std::string> control;
    std::vector<std::string> farm_run;
    std::string grid;
    Time spin_up = 0;  ///< see use_spin_up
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
    std::string inflow = "rotor";
    PointSpec series = {};
    PointSpec climate = {};

    /// Whether the weather is known at one point only, so that there is no model to run.
    [[nodiscard]] bool at_point() const { return model == "series" || model == "climate"; }
    /// Whether a farm can be slowed by another.
    [[nodiscard]] bool has_other_farms() const { return farms.size() + neighbours.size() > 1; }
    [[nodiscard]] const PointSpec& point() const { return model == "climate" ? climate : series; }
    [[nodiscard]] bool rotor_inflow() const { return inflow != "layer"; }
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
void use_model(Case& settings, const std::string& model);

/// Gives the spin-up of a forecast model's run to a case that states none.
void use_spin_up(Case& settings);

/// Throws InputError if the case states `key`. `reason` follows "has no effect".
void refuse_key(const Case& settings, const std::string& key, const std::string& reason,
                const std::string& remedy = "Remove it.");

/// The reference page of every key, in Markdown.
[[nodiscard]] std::string case_reference();

/// A text as a YAML string that reads back as itself.
[[nodiscard]] std::string yaml_string(const std::string& text);

}  // namespace twoscale
