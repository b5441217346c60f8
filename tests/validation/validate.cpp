// Writes the validation page and its plots: twoscale_validate DATA_FOLDER DOCS_FOLDER

#include "adapters/files/staging.hpp"
#include "tests/validation/page.hpp"

using namespace twoscale;
using namespace twoscale::testing;

namespace {

constexpr const char* opening = R"(# Validation

`scripts/validate DATA_FOLDER` writes this page. It has real farms, then [simulated farms](#simulated-farms), then
[the interval](#the-interval-on-net-energy), and last [the two-scale balance](#the-two-scale-balance-and-published-results).
Each figure is for the default models unless another is named, and each real farm's is from `twoscale hindcast`.

| Size of the error, as a mean unless stated | twoscale |
|---|---|
)";

constexpr const char* provenance = R"(
## Which data chose the model

| Data | Their part | So their scores are |
|---|---|---|
| The 27 large-eddy simulations, Horns Rev 1's LES, Lillgrund's RANS, EDF's RANS of `HR2` and of the staggered farms under 500 m, and the WRF twins' far wakes and contrast between stable and neutral air | The wakes' constants were fitted to these, and to nothing else | No test |
| The measurements at Lillgrund, Anholt, Ormonde and Rødsand II, and EDF's other simulations | Nothing was fitted to them, but over 100 forms and fits of the model were scored on them while one was chosen. Lillgrund's rows decided between fits that suited the simulations equally | A test, but not a blind one |
| The capacity factors, and Horns Rev 1's metered years | They had no part, beyond one factor for other losses | A weak test, since most of the error lies in the data |
)";

}  // namespace

int main(int count, char** arguments) {
    if (count != 3) return 2;
    const std::string data = arguments[1];
    const std::filesystem::path docs = arguments[2];
    Page page{provenance};
    page.text += "\n# Real farms\n";
    add_arrays(data, page);
    add_directions(data, page);
    add_years(data, add_capacity_factors(data, page), page);
    add_default_models(data, page);
    add_interval(page);
    page.text +=
        "\n# The two-scale balance and published results\n\nThe data of the papers are Andrew Kirby's (MIT licence): "
        "simulations by Kirby, "
        "Nishino & Dunstan (2022) and by Kirby, Nishino, Lanzilao, Dunstan &\nMeyers (2025), and Unified Model twins. "
        "[Theory](theory.md) names the papers. A † marks a value worked out from a paper's equations or\ndata, to more "
        "digits than it prints.\n";
    add_periodic_arrays(data, page);
    add_momentum_theory(data, page);
    add_flow_model(data, page);
    add_worked_values(data, page);
    for (const auto& [name, plot] : page.plots)
        write_file(docs / "validation" / (name + ".svg"), svg_of(plot, {560, 340}));
    write_file(docs / "validation.md", opening + page.scores + page.text);
}
