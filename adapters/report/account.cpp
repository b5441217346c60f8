#include "adapters/report/account.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

TextRow energy_row(const std::string& name, double energy, const Energy& whole) {
    return {name, table_energy(energy, whole), percent_text(value_or(energy / whole.gross, 0))};
}

/// Without `others` the farms were solved apart, and what they take from each other is not known.
TextRow farm_row(const std::string& name, const Energy& energy, bool others, double total) {
    const auto text = [&](double value) { return energy_text(value, total); };
    if (energy.hours == 0) return {name, "–", "–", "–", "–"};
    return {name, text(energy.net), energy.has_interval() ? text(energy.net_low) + " to " + text(energy.net_high) : "–",
            percent_text(1 - energy.net / energy.gross),
            percent_text(others ? energy.neighbour_loss() / energy.gross : missing)};
}

std::string basis_text(const YearlyEnergy& yearly) {
    if (yearly.basis == YearlyEnergy::Climate) return "over the climate's states";
    if (yearly.basis == YearlyEnergy::TwelveMonths)
        return "from the means of the twelve months, since no calendar year is whole";
    std::vector<int> whole;
    for (const YearlyEnergy::Year& one : yearly.years) {
        if (one.whole) whole.push_back(one.year);
    }
    return fmt::format("the mean of {} whole calendar year(s), from {} to {}", whole.size(), whole.front(),
                       whole.back());
}

/// Collects a farm's figures. One whose first number is missing does not apply.
struct FigureList {
    std::vector<TextRow> rows;

    template <class... More>
    void add(const char* label, fmt::format_string<double, More...> format, double first, More&&... more) {
        if (known(first)) rows.push_back({label, fmt::format(format, +first, std::forward<More>(more)...)});
    }
};

void add_energy_figures(const FarmResult& result, FigureList& list) {
    const Energy shown = yield_of(result).energy;
    const YearlyEnergy& yearly = result.energy.yearly;
    const bool has_year = yearly.basis != YearlyEnergy::None;
    const double net = 100 * shown.capacity_factor(result.farm.local.rated_power());
    list.add("Capacity factor", "{:.1f}% net, {:.1f}% gross{}", net,
             1e8 * shown.gross / (shown.hours * result.farm.local.rated_power()),
             has_year ? "" : ", in these hours; they lack part of the year, so there is no yearly energy");
    if (has_year) list.rows.push_back({"The year", basis_text(yearly)});
    list.add("Between years", "{:.1f}% (standard deviation)", 100 * yearly.spread);
    if (!result.climate && result.energy.total.hours < 0.9995 * result.energy.period_hours)
        list.add("Coverage", "{:.1f} of {:.1f} h; gaps are not filled{}", result.energy.total.hours,
                 result.energy.period_hours, has_year ? ", except in the yearly energy" : "");
    if (known(shown.wakes_only))
        list.add("Two-scale split", "the same total loss is {:.1f}% at the farm scale and {:.1f}% at the turbine scale",
                 100 * shown.blockage_loss() / shown.gross, 100 * shown.wake_loss() / shown.gross);
    list.add("Best thrust setting", "would gain {:.1f}%",
             100 * (result.energy.total.optimal / result.energy.total.net - 1));
}

void add_twin_figures(const Overview& seen, FigureList& list) {
    list.add("Wind in the twin", "β = {:.3f} (median): the wind with the farm over the wind without it", seen.beta);
    list.add("Momentum supply", "M = {:.2f} (median): the supply with the farm over the supply without it", seen.m);
    list.add("Extractability",
             "ζ = {:.1f} (fitted): the extra supply for each unit of slowdown; the higher, the smaller the loss",
             seen.zeta);
    if (seen.outline_ratio < 1)
        list.add("Cut cells",
                 "the grid blurs the farm's edge, so the loss takes ζ as {:.1f}% lower than the twin's, and "
                 "a converged run's β stays above the coupled one",
                 100 * (1 - seen.outline_ratio));
    list.add("Fitch scheme", "its energy differs from the coupled one by {:+.1f}%",
             100 * (seen.fitch_energy_ratio - 1));
}

void add_flow_figures(const Overview& seen, FigureList& list) {
    constexpr const char* closure = "the momentum budget misses {:.1f}% of the {} (median), {:.1f}% (95th percentile)";
    list.add("Residual, farm run", closure, 100 * seen.residual, "drag", 100 * seen.residual_95);
    list.add("Residual, control", closure, 100 * seen.control_residual, "surface friction",
             100 * seen.control_residual_95);
    std::vector<std::string> upstream;
    if (known(seen.upstream)) upstream.push_back(percent_text(seen.upstream) + " by the flow model");
    if (known(seen.twin_upstream)) upstream.push_back(percent_text(seen.twin_upstream) + " in the twin");
    if (!upstream.empty())
        list.rows.push_back({"Upstream slowdown", "the wind 2 km ahead is slowed by " + join(upstream, " and ") +
                                                      "; the loss already holds it"});
    std::vector<std::string> sources;
    for (const auto& [source, count] : seen.sources) {
        const std::string name = source_name({.source = source.first, .calibrated = source.second});
        sources.push_back(fmt::format("{} for {} rows of timeseries.csv", name, count));
    }
    if (!sources.empty()) list.rows.push_back({"Source of ζ", join(sources)});
    if (seen.rotor_ratio != 1)
        list.add("Inflow", "the rotor-equivalent speed, {:.3f} times the farm layer's mean wind (median)",
                 seen.rotor_ratio);
}

}  // namespace

std::string table_energy(double megawatt_hours, const Energy& whole) {
    const bool small = whole.net < 1000;
    const int decimals = small || whole.gross >= 1e6 ? 1 : whole.gross >= 1e4 ? 2 : 3;
    const double step = std::pow(10.0, decimals);
    const double value = small ? megawatt_hours : megawatt_hours / 1000;
    return fmt::format("{:.{}f} {}", std::round(value * step) / step + 0.0, decimals, small ? "MWh" : "GWh");
}

std::vector<std::pair<const char*, double>> loss_steps(const Energy& energy, bool others) {
    const bool apart = others && known(energy.alone);
    std::vector<std::pair<const char*, double>> steps{
        {"Turbine-scale", energy.wake_loss()},
        {"Farm-scale", energy.blockage_loss() - (apart ? energy.neighbour_loss() : 0)}};
    if (known(energy.wakes_only))
        steps = {{"Own wakes", energy.own_wake_loss()}, {"Global blockage", energy.global_blockage_loss()}};
    if (apart) steps.emplace_back("Other farms", energy.neighbour_loss());
    return steps;
}

Passages joint_answer(const Results& results) {
    const Yield all = yield_of(results);
    Passage energies{
        Passage::Sum, "", {{"Farm", "Net energy " + all.words, "95% interval", "Total loss", "To other farms"}}};
    Passage winds{Passage::Figures, "", {{"Farm", "Wind slowed by (median)"}}};
    bool others = true;
    for (const FarmResult& result : results.farms) {
        const std::string name = result.farm.name + (result.farm.cluster ? " (cluster, not in the sum)" : "");
        const Yield own = yield_of(result);
        energies.rows.push_back(farm_row(name, own.words == all.words ? own.energy : result.energy.total,
                                         !result.taken_by.empty(), all.energy.net));
        winds.rows.push_back({name, percent_text(1 - result.overview.beta)});
        others = others && (result.farm.cluster || !result.taken_by.empty());
    }
    energies.rows.push_back(farm_row("All farms", all.energy, others, all.energy.net));
    return {{Passage::Answer, joint_headline(results)}, results.stage == Stage::Diagnose ? winds : energies};
}

Passages farm_answer(const FarmResult& result, Stage stage) {
    const Passage answer{Passage::Answer, headline(result, stage)};
    if (stage == Stage::Diagnose || result.energy.total.hours == 0) return {answer};
    const auto [energy, period] = yield_of(result);
    Passage table{
        Passage::Sum, "", {{"", "Energy " + period, "Of the gross"}, energy_row("Gross energy", energy.gross, energy)}};
    for (const auto& [name, loss] : loss_steps(energy, !result.taken_by.empty()))
        table.rows.push_back(energy_row(std::string("− ") + name, loss, energy));
    table.rows.push_back(energy_row("Net energy", energy.net, energy));
    return {answer, table};
}

Passage takings_table(const FarmResult& result, std::size_t most) {
    const auto [energy, period] = yield_of(result);
    Passage table{Passage::Sum, "Who takes what", {{"Taken by", "Energy " + period, "Of the gross"}}};
    if (result.taken_by.empty() || result.energy.total.hours == 0 || !known(energy.alone)) return table;
    // A mean year's loss to other farms is shared as the record's is.
    const double scale = value_or(energy.neighbour_loss() / result.energy.total.neighbour_loss(), 0);
    std::vector<Taking> takings = result.taken_by;
    std::erase_if(takings, [](const Taking& one) { return one.energy == 0; });
    std::ranges::stable_sort(takings, std::greater(), [](const Taking& one) { return std::abs(one.energy); });
    const std::size_t shown = takings.size() > most + 1 ? most : takings.size();
    double rest = energy.neighbour_loss();
    for (const Taking& taking : std::span(takings).first(shown)) {
        table.rows.push_back(energy_row(taking.name, scale * taking.energy, energy));
        rest -= scale * taking.energy;
    }
    if (shown < takings.size())
        table.rows.push_back(energy_row(fmt::format("{} more farms", takings.size() - shown), rest, energy));
    table.rows.push_back(energy_row("Total", energy.neighbour_loss(), energy));
    return table;
}

Passage key_figures(const FarmResult& result, Stage stage) {
    const Overview& seen = result.overview;
    const Farm& farm = result.farm;
    FigureList list{{{"Farm", fmt::format("{} turbines, {:.0f} MW on {:.1f} km²", farm.local.turbines.size(),
                                          farm.local.rated_power() / 1e6, farm.footprint.area / 1e6)}}};
    if (stage != Stage::Diagnose && result.energy.total.hours > 0) add_energy_figures(result, list);
    std::vector<std::string> flags;
    for (int flag = 0; flag < flag_count; ++flag) {
        if (seen.flags.at(flag) > 0)
            flags.push_back(fmt::format("{} {}", seen.flags.at(flag), name_of(static_cast<Flag>(flag))));
    }
    list.rows.push_back({result.climate ? "States" : "Times", join(flags)});
    list.add("Farm layer", "H_F = {:.0f} m: the height up to which the wind is averaged", farm.footprint.layer_height);
    list.add("Array density", "λ = {:.4f}: the rotors' area over the farm's", farm.array_density());
    list.add("Coupled wind", "β = {:.3f} (median): the share of that layer's wind that the turbines leave",
             seen.beta_coupled);
    if (seen.sound > 0) add_twin_figures(seen, list);
    add_flow_figures(seen, list);
    return {Passage::Facts, "In figures", list.rows};
}

Passage flag_list(const Results& results) {
    Passage list{Passage::List, "Flags"};
    for (int number = 1; number < flag_count; ++number) {
        const auto flag = static_cast<Flag>(number);
        if (std::ranges::any_of(results.farms, [&](const FarmResult& one) { return one.overview.count(flag) > 0; }))
            list.rows.push_back({fmt::format("{}: {}", name_of(flag), meaning_of(flag))});
    }
    return list;
}

Passage assumption_list(const std::vector<std::string>& assumptions) {
    Passage list{Passage::List, "Assumed"};
    for (const std::string& assumption : assumptions) list.rows.push_back({assumption});
    return list;
}

Passages warning_lines(const Warnings& warnings) {
    Passages lines;
    for (const std::string& warning : warnings.all()) lines.push_back({Passage::Warning, warning});
    return lines;
}

Passage loop_history(const LoopState& loop) {
    Passage list{Passage::List, "The loop"};
    int run = 0;
    for (const Iteration& iteration : loop.iterations) {
        if (iteration.fingerprint.empty()) {
            list.rows.push_back({"First guess written."});
            continue;
        }
        ++run;
        for (const FarmIteration& farm : iteration.farms)
            list.rows.push_back({fmt::format("Farm run {}, {}: {}", run, farm.farm, describe_progress(farm.progress))});
    }
    return list;
}

Passage understood_table(const std::string& run, const std::vector<Understood>& entries) {
    Passage table{Passage::Words, run, {{"Quantity", "Variable", "Unit", "Typical value", "Taken as"}}};
    for (const Understood& entry : entries)
        table.rows.push_back({entry.quantity, entry.variable, entry.unit, entry.typical, entry.datum});
    return table;
}

std::string results_text(const Results& results, const std::filesystem::path& folder) {
    Passages passages = results.farms.size() > 1 ? joint_answer(results) : Passages();
    for (const FarmResult& result : results.farms) {
        append(passages, farm_answer(result, results.stage));
        append(passages, {takings_table(result, 6), key_figures(result, results.stage)});
    }
    if (results.stage != Stage::Diagnose) passages.push_back({Passage::Paragraph, loss_meaning});
    Passage last_pass = loop_history(results.loop);
    if (results.twin() && !last_pass.rows.empty())
        last_pass.rows.erase(last_pass.rows.begin(),
                             last_pass.rows.end() - std::ssize(results.loop.iterations.back().farms));
    append(passages, {last_pass, flag_list(results), assumption_list(results.all_assumptions())});
    append(passages, warning_lines(results.warnings));
    return as_text(passages) + fmt::format("\nResults: {} and the tables beside it.\nNext: {}\n",
                                           (folder / "report.html").string(), results.next_step);
}

}  // namespace twoscale
