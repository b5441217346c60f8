#include "adapters/results/answer.hpp"
#include "adapters/text/json.hpp"
#include "coupler/core/version.hpp"

namespace twoscale {
namespace {

Json energy_json(const Energy& energy) {
    return {{"hours", energy.hours},
            {"gross_MWh", energy.gross},
            {"wake_loss_MWh", energy.wake_loss()},
            {"blockage_loss_MWh", energy.blockage_loss()},
            {"net_MWh", energy.net},
            {"net_low_MWh", energy.has_interval() ? energy.net_low : missing},
            {"net_high_MWh", energy.has_interval() ? energy.net_high : missing},
            {"total_loss_MWh", energy.gross - energy.net},
            {"own_wake_loss_MWh", energy.own_wake_loss()},
            {"global_blockage_loss_MWh", energy.global_blockage_loss()},
            {"net_alone_MWh", energy.alone},
            {"neighbour_loss_MWh", energy.neighbour_loss()},
            {"blockage_loss", energy.hours > 0 ? energy.blockage_share() : missing},
            {"blockage_loss_low", energy.share_low()},
            {"blockage_loss_high", energy.share_high()},
            {"optimal_gain_MWh", energy.optimal - energy.net},
            {"unseen_weather_share", energy.net > 0 ? energy.unseen_weather / energy.net : 0}};
}

Json yearly_json(const YearlyEnergy& yearly, double rated_power) {
    if (yearly.basis == YearlyEnergy::None) return nullptr;
    constexpr std::array bases{"", "whole_years", "twelve_months", "climate"};
    Json json = energy_json(yearly.mean);

    json["capacity_factor"] = yearly.mean.capacity_factor(rated_power);
    json["basis"] = bases.at(yearly.basis);
    json["whole_years"] = yearly.whole_years;
    json["spread"] = yearly.spread;
    return json;
}

Json farm_json(const FarmResult& result, Stage stage) {
    const Overview& seen = result.overview;
    const Farm& farm = result.farm;
    Json json{{"name", farm.name},
              {"cluster", farm.cluster},
              {"answer", headline(result, stage)},
              {"turbines", farm.local.turbines.size()},
              {"area_km2", farm.footprint.area / 1e6},
              {"array_density", farm.array_density()},
              {"farm_layer_m", farm.footprint.layer_height},
              {"control_volume_m", farm.footprint.volume_height},
              {"representation", farm.footprint.representation()},
              {"times", seen.times()},
              {"flags", Json::object()},
              {"beta", seen.beta},
              {"M", seen.m},
              {"zeta", seen.zeta},
              {"upstream_slowdown_twin", seen.twin_upstream},
              {"residual", {{"median", seen.residual}, {"p95", seen.residual_95}}},
              {"residual0", {{"median", seen.control_residual}, {"p95", seen.control_residual_95}}}};
    for (int flag = 0; flag < flag_count; ++flag) {
        if (seen.flags.at(flag) > 0) json["flags"][std::string(name_of(static_cast<Flag>(flag)))] = seen.flags.at(flag);
    }
    if (stage == Stage::Diagnose) return json;
    json["beta_coupled"] = seen.beta_coupled;
    json["upstream_slowdown"] = seen.upstream;
    json["fitch_energy_ratio"] = seen.fitch_energy_ratio;
    json["period_hours"] = result.energy.period_hours;
    json["energy"] = energy_json(result.energy.total);
    const double rated = farm.local.rated_power();
    json["rated_power_MW"] = rated / 1e6;
    json["energy"]["capacity_factor"] = result.energy.total.capacity_factor(rated);
    json["yearly"] = yearly_json(result.energy.yearly, rated);
    json["years"] = Json::array();
    for (const YearlyEnergy::Year& one : result.energy.yearly.years) {
        Json year{{"year", one.year},
                  {"whole", one.whole},
                  {"coverage", one.coverage},
                  {"capacity_factor", one.energy.capacity_factor(rated)}};
        year.update(energy_json(one.energy));
        json["years"].push_back(year);
    }
    json["taken_by"] = Json::array();
    for (const Taking& taking : result.taken_by) {
        json["taken_by"].push_back({{"name", taking.name},
                                    {"energy_MWh", taking.energy},
                                    {"share", taking.energy / result.energy.total.alone}});
    }
    for (const Breakdown& breakdown : result.energy.breakdowns) {
        for (const auto& [label, energy] : breakdown.bins)
            json["energy_by"][breakdown.name][label] = energy_json(energy);
    }
    return json;
}

/// Farms that were solved apart have no figure for what they take from each other.
void blank_neighbour_losses(Json& json) {
    if (json.is_object() && json.contains("neighbour_loss_MWh")) json["neighbour_loss_MWh"] = nullptr;
    if (!json.is_structured()) return;
    for (Json& part : json) blank_neighbour_losses(part);
}

}  // namespace

std::string summary_json(const Results& results) {
    Json json{{"format", 1},
              {"version", version()},
              {"command", results.command()},
              {"case", results.case_path},
              {"control_files", results.control_files.size()},
              {"farm_run_files", results.farm_run_files.size()},
              {"surface_stress", results.stress},
              {"X_dif_source", results.diffusion},
              {"warnings", results.warnings.all()},
              {"assumptions", results.all_assumptions()},
              {"next_step", results.next_step}};
    for (const FarmResult& result : results.farms) json["farms"].push_back(farm_json(result, results.stage));
    if (results.stage != Stage::Diagnose) {
        json["all_farms"] = energy_json(results.total_energy());
        json["all_farms"].erase("hours");
        json["loss_meaning"] = loss_meaning;
        json["neighbours"] = Json::array();
        for (const NeighbourResult& one : results.neighbours) {
            json["neighbours"].push_back({{"name", one.farm.name},
                                          {"turbines", one.farm.local.turbines.size()},
                                          {"held_by", spelling_of(one.held_by)},
                                          {"counted", one.counted}});
        }
    }
    if (results.stage == Stage::Couple)
        json["loop"] = {{"farm_runs", results.loop.farm_runs()}, {"converged", results.loop.done()}};
    const auto apart = [](const FarmResult& result) { return !result.farm.cluster && result.taken_by.empty(); };
    if (std::count_if(results.farms.begin(), results.farms.end(), apart) > 1 && results.map.model.empty())
        blank_neighbour_losses(json);
    return json_text(json);
}

}  // namespace twoscale
