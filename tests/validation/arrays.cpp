#include <fmt/format.h>

#include "tests/support/array_efficiency.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

void add_sector_errors(const std::string& name, const std::vector<ArrayBin>& sectors, Page& page) {
    const auto ours = collect(sectors, &ArrayBin::error);
    const auto theirs = collect(sectors, &ArrayBin::ensemble_error);
    page.row({name, fmt::format("{:.1f}", mean(collect(sectors, &ArrayBin::measured))),
              fmt::format("**{:.2f}**", mean_size(ours)), fmt::format("{:+.2f}", mean(ours)),
              fmt::format("{:.2f}", mean_size(theirs)), fmt::format("{:+.2f}", mean(theirs))});
}

void add_stabilities(const std::vector<ArrayCheck>& farms, Page& page) {
    page.text += "\nBy stability, each cell has the measured efficiency, twoscale's and the ensemble's.\n";
    page.header({"Farm", "Unstable", "Neutral", "Stable", "Unstable less stable"});
    for (const ArrayCheck& farm : farms) {
        std::vector<std::string> cells{farm.whole.name};
        for (const ArrayBin& bin : farm.stabilities)
            cells.push_back(fmt::format("{:.1f}, **{:.1f}**, {:.1f}", bin.measured, bin.modelled, bin.ensemble));
        const auto fall = [&](double ArrayBin::*value) {
            return farm.stabilities.front().*value - farm.stabilities.back().*value;
        };
        cells.push_back(fmt::format("{:.1f}, **{:.1f}**, {:.1f}", fall(&ArrayBin::measured), fall(&ArrayBin::modelled),
                                    fall(&ArrayBin::ensemble)));
        page.row(cells);
    }
    const std::vector<ArrayBin> bins = all_bins(farms, &ArrayCheck::stabilities);
    page.text +=
        fmt::format("\nOver those nine classes twoscale is off by {:.2f} points, and the ensemble by {:.2f}.\n",
                    mean_size(collect(bins, &ArrayBin::error)), mean_size(collect(bins, &ArrayBin::ensemble_error)));
}

Plot sector_plot(const ArrayCheck& farm) {
    Plot plot{farm.whole.name + "'s array efficiency",
              "wind from (°)",
              "array efficiency (%)",
              {{"measured", Mark::Dots, {}}, {"twoscale", Mark::Line, {}}, {"ensemble", Mark::Line, {}}}};
    for (const ArrayBin& bin : farm.sectors) {
        plot.series[0].points.push_back({std::stod(bin.name), bin.measured});
        plot.series[1].points.push_back({std::stod(bin.name), bin.modelled});
        plot.series[2].points.push_back({std::stod(bin.name), bin.ensemble});
    }
    return plot;
}

}  // namespace

void add_arrays(const std::string& data, Page& page) {
    const std::vector<ArrayCheck> farms = array_checks(data);
    const std::vector<ArrayBin> sectors = all_bins(farms, &ArrayCheck::sectors);
    page.score("Three farms' measured array efficiency by direction, points",
               mean_size(collect(sectors, &ArrayBin::error)), 2);
    page.text += R"(
## Array efficiency of three farms

These are measurements of the OWA Wake Modelling Challenge (Sanz Rodrigo, Gancarski & Fernandes Correia 2020), with data
from the Carbon Trust's Offshore Wind Accelerator. A model read the values from the challenge's figures, at 0.17 points
a pixel. The array efficiency is the farm's power over that of its free-stream turbines, each of which stands in for
those nearest to it, so it is not net over gross. A free-stream turbine lies on the layout's alpha shape of radius
2.5 km, and has a clear sector of 45° upwind.

Each farm is a series of 8.5 and 9.5 m/s at the hubs, in directions 5° apart, with Obukhov lengths of −250 m, 100 km and
250 m. The powers are those of `turbine_series.nc`. Layouts and generic curves are from the EuroWindWakes database
(ODbL). Only the last row has neighbours: Nysted, Barrow and Walney 1 and 2. A sector of 30° is the plain mean of its three classes of stability. The challenge
sorted its hours by WRF's wind and stability, whose errors blur the measured bins. Efficiencies are in percent and errors
in points, and the ensemble is the challenge's own of wake models.
)";
    page.header({"Farm", "Measured", "Mean error by sector", "Bias", "The ensemble's error", "Its bias"});
    for (const ArrayCheck& farm : farms) add_sector_errors(farm.whole.name, farm.sectors, page);
    add_sector_errors("All", sectors, page);
    add_sector_errors("All, with the neighbours of 2013", all_bins(array_checks(data, true), &ArrayCheck::sectors),
                      page);
    add_stabilities(farms, page);
    IntervalRow means{IntervalRow::Test, "Three farms' measured array efficiency", {}};
    IntervalRow classes{IntervalRow::Test, "The same in each class of stability", {}};
    for (const ArrayCheck& farm : farms) {
        page.plot(fmt::format("{}-array-efficiency", 10 + means.checks.size()), sector_plot(farm));
        means.checks.push_back(farm.whole.interval);
        for (const ArrayBin& bin : farm.stabilities) classes.checks.push_back(bin.interval);
    }
    append(page.intervals, {means, classes});
}

}  // namespace twoscale::testing
