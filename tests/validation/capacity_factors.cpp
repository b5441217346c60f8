#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/draws.hpp"
#include "tests/validation/farm_records.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

/// One way to work out a capacity factor, times the one factor for all other losses that fits some farms best.
class Fitted {
public:
    Fitted(std::span<const FarmRecord> farms, double FarmRecord::*model) : farms_(farms), model_(model) {
        factor = mean(collect(farms, [&](const FarmRecord& farm) { return farm.measured * farm.*model; })) /
                 mean(collect(farms, [&](const FarmRecord& farm) { return square(farm.*model); }));
    }
    [[nodiscard]] double error(const FarmRecord& farm) const { return factor * farm.*model_ - farm.measured; }
    [[nodiscard]] double mean_error() const {
        return mean(collect(farms_, [&](const FarmRecord& farm) { return std::abs(error(farm)); }));
    }

    double factor;

private:
    std::span<const FarmRecord> farms_;
    double FarmRecord::*model_;
};

constexpr std::size_t first_farms = 50;

void add_score(const std::string& name, const std::vector<FarmRecord>& farms, double FarmRecord::*model, Page& page) {
    const Fitted first{std::span(farms).first(first_farms), model};
    const Fitted all(farms, model);
    page.row({name, fmt::format("{:.2f}", first.mean_error()), fmt::format("{:.2f}", all.mean_error()),
              fmt::format("{:.3f}, {:.3f}", first.factor, all.factor)});
}

double first_error(std::span<const FarmRecord> farms, double FarmRecord::*model) {
    return Fitted(farms.first(first_farms), model).mean_error();
}

/// The 95% interval of twoscale's mean error less TurbOPark's, over farms drawn again with both factors fitted anew.
Bracket paired_interval(std::span<const FarmRecord> farms) {
    Draws draw(1);
    std::vector<double> differences;
    std::vector<FarmRecord> drawn(farms.size());
    for (int trial = 0; trial < 10000; ++trial) {
        for (FarmRecord& farm : drawn)
            farm = farms[static_cast<std::size_t>(draw(0, static_cast<double>(farms.size())))];
        differences.push_back(Fitted(drawn, &FarmRecord::net).mean_error() -
                              Fitted(drawn, &FarmRecord::peer).mean_error());
    }
    return {quantile(differences, 0.025), quantile(differences, 0.975)};
}

void add_peer(const std::vector<FarmRecord>& farms, Page& page) {
    const auto first = std::span(farms).first(first_farms);
    const Bracket interval = paired_interval(first);
    page.text += fmt::format(
        "\nTurbOPark is PyWake 2.6.4's `Nygaard_2022` at 6% turbulence. Its figure in 240 states, 2.39, "
        "is quoted. The other\n"
        "rows are from its equations written out again, on twoscale's winds; in twelve states of three farms they give "
        "PyWake's power to five\n"
        "digits. It has no spread in direction, so its score depends on the step: {:.2f} with directions 30° apart, "
        "{:.2f} at 10° and {:.2f} at 5°.\n\n"
        "In the same states, twoscale's error on the first 50 less TurbOPark's is {:+.2f} points. Its 95% interval, "
        "from 10,000 paired draws of the\n"
        "farms, is {:+.2f} to {:+.2f}.\n",
        first_error(farms, &FarmRecord::peer_by_30), first_error(farms, &FarmRecord::peer_by_10),
        first_error(farms, &FarmRecord::peer),
        first_error(farms, &FarmRecord::net) - first_error(farms, &FarmRecord::peer), interval.low, interval.high);
}

/// The least mean error on the first farms when a model's own loss and its neighbours' are each scaled at will.
double error_with_free_losses(std::vector<FarmRecord> farms) {
    const std::vector<FarmRecord> given = farms;
    double least = missing;
    for (int own = 0; own <= 60; ++own) {
        for (int others = 0; others <= 60; ++others) {
            for (std::size_t n = 0; n < farms.size(); ++n) {
                const FarmRecord& farm = given[n];
                farms[n].net = farm.gross - (own * (farm.gross - farm.alone) + others * (farm.alone - farm.net)) / 20;
            }
            least = std::fmin(least, first_error(farms, &FarmRecord::net));
        }
    }
    return least;
}

/// With one factor for the German farms and one for the rest.
double error_by_two_factors(std::span<const FarmRecord> farms, double FarmRecord::*model, Vec2& factors) {
    std::vector<FarmRecord> german;
    std::vector<FarmRecord> rest;
    for (const FarmRecord& farm : farms) (farm.country == "DE" ? german : rest).push_back(farm);
    factors = {Fitted(german, model).factor, Fitted(rest, model).factor};
    return std::lerp(Fitted(rest, model).mean_error(), Fitted(german, model).mean_error(),
                     static_cast<double>(german.size()) / static_cast<double>(farms.size()));
}

void add_causes(const std::vector<FarmRecord>& farms, Page& page) {
    const auto first = std::span(farms).first(first_farms);
    const Fitted ours(first, &FarmRecord::net);
    const Fitted peer(first, &FarmRecord::peer);
    const auto product = [&](const Fitted& a, const Fitted& b) {
        return mean(collect(first, [&](const FarmRecord& farm) { return a.error(farm) * b.error(farm); }));
    };
    page.text += fmt::format(
        "\n### Where the error lies\n\nMost of it is shared with TurbOPark, and so is likely to lie in the data. On "
        "the "
        "first 50 farms the two models' errors have a correlation of {:.2f},\n"
        "and the models differ from each other by only {:.2f} points. The rows below look for its causes. None is like "
        "for like with that figure.\n",
        product(ours, peer) / std::sqrt(product(ours, ours) * product(peer, peer)),
        mean(collect(first, [&](const FarmRecord& farm) { return std::abs(ours.error(farm) - peer.error(farm)); })));
    page.header({"Mean error on the first 50, in points", "twoscale", "TurbOPark"});
    const auto add = [&](const std::string& name, const std::vector<FarmRecord>& some, auto error) {
        page.row({name, fmt::format("{:.2f}", error(some, &FarmRecord::net)),
                  fmt::format("{:.2f}", error(some, &FarmRecord::peer))});
    };
    add("As above", farms, first_error);
    page.row({"With the farm's own loss and its neighbours' each scaled by the best factor from 0 to 3",
              fmt::format("{:.2f}", error_with_free_losses(farms)), ""});
    std::vector<FarmRecord> dated(first.begin(), first.end());
    for (FarmRecord& farm : dated) {
        farm.net = std::lerp(farm.net, farm.alone, farm.years_alone / farm.years);
        farm.peer = std::lerp(farm.peer, farm.peer_alone, farm.years_alone / farm.years);
    }
    add("With no neighbours in the years that the table counts as having none", dated, first_error);
    Vec2 factors;
    static_cast<void>(error_by_two_factors(dated, &FarmRecord::net, factors));
    add(fmt::format(
            "The same, with one factor for the German farms and one for the rest (twoscale's are {:.2f} and {:.2f})",
            factors.x, factors.y),
        dated, [&](const auto& some, auto model) { return error_by_two_factors(some, model, factors); });
}

/// What the data themselves show that may bear on a farm's error.
std::string circumstances(const FarmRecord& farm, const Fitted& table, bool too_high) {
    std::vector<std::string> parts;
    if (farm.years <= 2)
        parts.push_back(fmt::format("only {:g} year{} of record", farm.years, farm.years == 1 ? "" : "s"));
    if (too_high && farm.later_neighbours >= 10)
        parts.push_back(fmt::format("{} newer turbines nearby are left out", farm.later_neighbours));
    if (!too_high && farm.years_alone > 0 && farm.neighbours > 0)
        parts.push_back(fmt::format("it had no neighbours in {:g} of its {:g} years", farm.years_alone, farm.years));
    if (std::abs(farm.curves_capacity / farm.capacity - 1) > 0.02)
        parts.push_back(
            fmt::format("its curves come to {:.0f} MW of its {:.0f} MW", farm.curves_capacity, farm.capacity));
    parts.push_back(fmt::format("the table's own model is off by {:+.1f}", table.error(farm)));
    return join(parts, "; ");
}

void add_worst(std::vector<FarmRecord> farms, Page& page) {
    const Fitted ours(farms, &FarmRecord::net);
    const Fitted table(farms, &FarmRecord::by_its_table);
    std::map<std::string, std::vector<double>> by_country;
    for (const FarmRecord& farm : farms) by_country[farm.country].push_back(ours.error(farm));
    std::stable_sort(farms.begin(), farms.end(), [&](const FarmRecord& a, const FarmRecord& b) {
        return std::abs(ours.error(a)) > std::abs(ours.error(b));
    });
    page.text +=
        "\n### The worst\n\nThe data hold no downtime or curtailment by farm, so no cause can be proved. This is what "
        "they do show.\n";
    page.header({"Farm", "Error", "What may bear on it"});
    for (const FarmRecord& farm : std::span(farms).first(8))
        page.row(
            {farm.name, fmt::format("{:+.1f}", ours.error(farm)), circumstances(farm, table, ours.error(farm) > 0)});
    std::vector<std::string> countries;
    for (const auto& [country, errors] : by_country)
        countries.push_back(fmt::format("{} {:+.1f} ({})", country, mean(errors), errors.size()));
    page.text += "\nThe mean error by country, with the number of farms, is " + join(countries) + ".\n";
}

void add_all(const std::vector<FarmRecord>& farms, Page& page) {
    const Fitted ours(farms, &FarmRecord::net);
    const Fitted peer(farms, &FarmRecord::peer);
    page.text +=
        "\n### All farms\n\nCapacity factors are in percent. The last three columns hold the factor that fits all "
        "farms.\n";
    page.header({"Farm", "Turbines", "Neighbours' turbines", "No wakes", "Alone", "With neighbours", "Measured",
                 "With other losses", "Error", "TurbOPark's error"});
    Series dots{"farms", Mark::Dots, {}};
    for (const FarmRecord& farm : farms) {
        page.text += fmt::format("| {} | {} | {} | {:.1f} | {:.1f} | {:.1f} | {:.1f} | {:.1f} | {:+.1f} | {:+.1f} |\n",
                                 farm.name, farm.turbines, farm.neighbours, farm.gross, farm.alone, farm.net,
                                 farm.measured, ours.factor * farm.net, ours.error(farm), peer.error(farm));
        dots.points.push_back({farm.measured, ours.factor * farm.net});
    }
    page.plot("7-capacity-factors", {"Capacity factors of real farms",
                                     "measured (%)",
                                     "twoscale, with other losses (%)",
                                     {dots, {"equal", Mark::Line, {{30, 30}, {50, 50}}}}});
}

}  // namespace

double add_capacity_factors(const std::string& data, Page& page) {
    std::vector<FarmRecord> farms = farm_records(data, "wake");
    add_turbopark(data, farms);
    const double error = first_error(farms, &FarmRecord::net);
    page.score("Capacity factors of 50 farms, points", error, 2);
    page.text += fmt::format(
        "\n## Capacity factors of real farms\n\n"
        "These are the {} European offshore farms in the table of Simão Ferreira, Larsen & Sørensen that have a layout "
        "and "
        "a measurement of their own.\nLayouts and generic curves are from the EuroWindWakes database (ODbL). Each farm "
        "is a "
        "`model: climate` case: the table's Weibull distribution at\n100 m, on the Global Wind Atlas's rose, in steps "
        "of 5° and "
        "2 m/s, with neutral air and a boundary layer of 500 m. Its `neighbours` are the\nturbines built by 2020 "
        "within 30 km of "
        "one of its own.\n\nA measurement includes downtime, curtailment and electrical losses, so each row below has "
        "one factor "
        "for those, fitted by least squares.\nNothing else was fitted to these farms. The comparison therefore tests "
        "the differences "
        "between farms, and not the level.\n",
        farms.size());
    page.header(
        {"Mean error, in points of capacity factor", "First 50", fmt::format("All {}", farms.size()), "Factors"});
    add_score("**twoscale, with neighbours**", farms, &FarmRecord::net, page);
    add_score("twoscale, each farm alone", farms, &FarmRecord::alone, page);
    add_score("twoscale with `layout_factor` and neighbours, in steps of 15°", farm_records(data, "layout_factor"),
              &FarmRecord::net, page);
    add_score("No wakes at all", farms, &FarmRecord::gross, page);
    add_score("The table's own model, with its disputed count of front turbines for each farm", farms,
              &FarmRecord::by_its_table, page);
    add_score("TurbOPark in the same states, with neighbours", farms, &FarmRecord::peer, page);
    add_score("The same, each farm alone", farms, &FarmRecord::peer_alone, page);
    page.row({"TurbOPark as quoted, with neighbours; alone", "2.39; 2.86", "", ""});
    add_peer(farms, page);
    add_causes(farms, page);
    add_worst(farms, page);
    add_all(farms, page);
    return Fitted(farms, &FarmRecord::net).factor;
}

}  // namespace twoscale::testing
