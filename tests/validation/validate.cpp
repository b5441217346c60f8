// Writes the validation page and its plots: twoscale_validate DATA_FOLDER DOCS_FOLDER

#include "adapters/files/staging.hpp"
#include "tests/validation/page.hpp"

using namespace twoscale;
using namespace twoscale::testing;

int main(int count, char** arguments) {
    if (count != 3) return 2;
    const std::string data = arguments[1];
    const std::filesystem::path docs = arguments[2];
    Page page;
    const double other_losses = add_capacity_factors(data, page);
    add_directions(data, page);
    add_years(data, other_losses, page);
    page.text +=
        "\n# Simulations and published results\n\nThe data are Andrew Kirby's (MIT licence): simulations by Kirby, "
        "Nishino & Dunstan (2022) and by Kirby, Nishino, Lanzilao, Dunstan &\nMeyers (2025), and Unified Model twins. "
        "[Theory](theory.md) names the papers. A † marks a value worked out from a paper's equations or\ndata, to more "
        "digits than it prints.\n";
    add_periodic_arrays(data, page);
    add_momentum_theory(data, page);
    add_flow_model(data, page);
    add_worked_values(data, page);
    for (const auto& [name, plot] : page.plots) write_file(docs / "validation" / (name + ".svg"), svg_of(plot));
    write_file(docs / "validation.md",
               "# Validation\n\n`scripts/validate DATA_FOLDER` writes this page. Real farms come first, and then "
               "[simulations and published results](#simulations-and-published-results).\nEach real farm's figure is "
               "from `twoscale hindcast` with the default models, unless another is named.\n\n"
               "| Mean error of | twoscale | Target | |\n|---|---|---|---|\n" +
                   page.targets + page.text);
}
