#include "tests/validation/page.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::testing {

void Page::table(const std::string& title) {
    text += "\n## " + title + "\n";
    header({"Quantity", "Published", "twoscale"});
}

void Page::row(const std::vector<std::string>& cells) {
    text += "| " + join(cells, " | ") + " |\n";
}

void Page::header(const std::vector<std::string>& cells) {
    text += "\n";
    row(cells);
    text += "|" + join(std::vector<std::string>(cells.size(), "---"), "|") + "|\n";
}

void Page::plot(const std::string& name, const Plot& plot) {
    plots.emplace(name, plot);
    text += fmt::format("\n![{}](validation/{}.svg)\n", plot.title, name);
}

void Page::score(const std::string& what, double error, int digits) {
    scores += fmt::format("| {} | {:.{}f} |\n", what, error, digits);
}

std::string mean_and_worst(const std::vector<double>& errors, int digits) {
    const auto sizes = collect(errors, [](double error) { return 100 * std::abs(error); });
    return fmt::format("{:.{}f}% (worst {:.1f}%)", mean(sizes), digits, quantile(sizes, 1));
}

}  // namespace twoscale::testing
