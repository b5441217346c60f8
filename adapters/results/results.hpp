#pragma once

#include "config/choices.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/coupling/loop.hpp"
#include "coupler/hindcast/analysis.hpp"

namespace twoscale {

/// How far the work went. Each stage includes those before it.
enum class Stage { Diagnose, Hindcast, Couple };

struct NeighbourResult {
    Farm farm;
    HeldBy held_by = HeldBy::None;
    bool counted = false;  ///< as a loss; otherwise its wake is in the undisturbed wind, or is left out
};

/// Where a case's weather came from, and how it was read.
struct Provenance {
    std::string case_path;
    std::string case_text;
    std::vector<std::string> control_files;
    std::vector<std::string> farm_run_files;
    std::string stress;     ///< where the surface stress came from
    std::string diffusion;  ///< and X_dif
    std::vector<Understood> control_understood = {};
    std::vector<Understood> farm_run_understood = {};
    /// What a series or a climate did not say, and what stood in. Empty for a model's output.
    std::vector<std::string> assumptions = {};
    bool at_point = false;  ///< the weather is a series or a climate

    [[nodiscard]] bool twin() const { return !farm_run_files.empty(); }
};

/// What a command found, apart from each time's own values.
struct Results : Provenance, Analysis {
    Stage stage = Stage::Diagnose;
    std::vector<Time> period = {};  ///< the first and the last time; empty for a climate
    std::vector<NeighbourResult> neighbours = {};
    bool geographic = true;  ///< otherwise the farms' positions are metres
    LoopState loop = {};
    double loop_tolerance = missing;
    Warnings warnings = {};
    std::string next_step = {};

    [[nodiscard]] const char* command() const {
        return stage == Stage::Diagnose ? "diagnose" : stage == Stage::Hindcast ? "hindcast" : "couple";
    }
    [[nodiscard]] bool climate() const { return farms.front().climate; }
    /// Of all farms, without clusters.
    [[nodiscard]] Energy total_energy() const;
    /// Those of the weather, and then those that the work found.
    [[nodiscard]] std::vector<std::string> all_assumptions() const;
};

[[nodiscard]] std::string summary_json(const Results& results);

}  // namespace twoscale
