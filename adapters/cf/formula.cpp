#include "adapters/cf/formula.hpp"

#include "adapters/cf/bounds.hpp"
#include "adapters/cf/methods.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The name of the variable that a coordinate's formula_terms give a term; empty if they give none.
std::string term_name(const Dataset& file, const Variable* coordinate, const std::string& name) {
    const auto terms = keyed_words(coordinate != nullptr ? file.text(coordinate, "formula_terms") : "");
    const auto at = std::find(terms.begin(), terms.end(), name + ":");
    return at == terms.end() || at + 1 == terms.end() ? "" : *(at + 1);
}

/// The variable that holds a term; null if there is none.
const Variable* formula_term(Dataset& file, const Variable* coordinate, const std::string& name) {
    const std::string variable = term_name(file, coordinate, name);
    return variable.empty() ? nullptr : file.find(variable);
}

/// A formula's terms at its levels, or at their bounds. An absent term is missing.
class TermValues {
public:
    TermValues(const Catalogue& catalogue, const Variable& coordinate, bool at_bounds)
        : catalogue_(catalogue), coordinate_(coordinate), at_bounds_(at_bounds) {}

    double operator()(const std::string& name, std::size_t n, const char* unit = nullptr) {
        const auto [entry, fresh] = values_.try_emplace(name);
        if (fresh) entry->second = read(name, unit);
        const std::vector<double>& values = entry->second;
        return values.size() == 1 ? values.front() : values.size() == count() ? values[n] : missing;
    }
    [[nodiscard]] bool named(const std::string& name) const {
        return !term_name(catalogue_.file, &coordinate_, name).empty();
    }
    [[nodiscard]] std::size_t count() const { return catalogue_.nz * (at_bounds_ ? 2 : 1); }

private:
    [[nodiscard]] std::vector<double> read(const std::string& name, const char* unit) const {
        Dataset& file = catalogue_.file;
        const Variable* term = formula_term(file, &coordinate_, name);
        if (term == nullptr) return {};
        std::vector<double> values = steady_values(file, *term);
        if (!at_bounds_ && values.size() > 1 && !one_of(catalogue_.z, term->dimensions)) values = by_number(values);
        if (at_bounds_ && values.size() > 1) {
            // The bounds have a formula of their own, or in older files each term has bounds (section 7.1.4).
            const Variable* own = formula_term(file, file.find(file.text(&coordinate_, "bounds")), name);
            values = own != nullptr ? paired_bounds(file, *own, catalogue_.z, catalogue_.nz) : std::vector<double>();
            if (values.empty()) values = coordinate_bounds(file, *term);
        }
        if (unit != nullptr && !file.text(term, "units").empty())
            catalogue_.quantity(*term, {unit}).conversion.apply(values);
        return values;
    }

    /// cdo keeps the terms of all the model's levels on a dimension of their own, and numbers the file's levels from 1.
    [[nodiscard]] std::vector<double> by_number(const std::vector<double>& all) const {
        std::vector<double> own;
        for (const double number : catalogue_.file.read_all(coordinate_)) {
            if (!(number >= 1 && number <= static_cast<double>(all.size()) && number == std::floor(number))) return all;
            own.push_back(all[static_cast<std::size_t>(number) - 1]);
        }
        return own;
    }

    const Catalogue& catalogue_;
    const Variable& coordinate_;
    bool at_bounds_;
    std::map<std::string, std::vector<double>> values_;
};

using Rule = LevelFormula::Terms (*)(TermValues&, std::size_t);

/// The formulas, by the part of their standard name between "atmosphere_" and "_coordinate".
const std::map<std::string, Rule>& level_rules() {
    using Terms = LevelFormula::Terms;
    static const std::map<std::string, Rule> rules{
        {"ln_pressure",
         [](TermValues& term, std::size_t n) { return Terms{term("p0", n, "Pa") * std::exp(-term("lev", n))}; }},
        {"sigma",
         [](TermValues& term, std::size_t n) {
             return Terms{(1 - term("sigma", n)) * (term.named("ptop") ? term("ptop", n, "Pa") : 0), term("sigma", n)};
         }},
        {"hybrid_sigma_pressure",
         [](TermValues& term, std::size_t n) {
             const double ap = term("ap", n, "Pa");
             return Terms{known(ap) ? ap : term("a", n) * term("p0", n, "Pa"), term("b", n)};
         }},
        {"hybrid_sigma_ln_pressure",
         [](TermValues& term, std::size_t n) {
             return Terms{term("eta", n) * std::pow(term("p0", n, "Pa"), 1 - term("b", n)), term("b", n)};
         }},
        {"hybrid_height",
         [](TermValues& term, std::size_t n) {
             return Terms{term("a", n, "m"), term("b", n)};
         }},
        {"sleve", [](TermValues& term, std::size_t n) {
             return Terms{term("a", n) * term("ztop", n, "m"), term("b1", n), term("b2", n) - term("b1", n)};
         }}};
    return rules;
}

/// Applies a formula to every level. The result is empty if a term is absent.
std::vector<LevelFormula::Terms> by_rule(Rule rule, TermValues values) {
    std::vector<LevelFormula::Terms> all;
    while (all.size() < values.count()) {
        const LevelFormula::Terms terms = all.emplace_back(rule(values, all.size()));
        if (!known(terms.a + terms.b + terms.c)) return {};
    }
    return all;
}

}  // namespace

LevelFormula parametric_levels(const Catalogue& catalogue, const Variable& coordinate) {
    Dataset& file = catalogue.file;
    const std::string standard = file.text(&coordinate, "standard_name");
    // cdo leaves out the first and the last word.
    const std::string kind = replace_all(replace_all(standard, "atmosphere_", ""), "_coordinate", "");
    const auto rule = level_rules().find(kind);
    if (rule == level_rules().end())
        return {.unread = "the formula of " + printable(standard) + " is not one that is read"};
    const auto surface = [&](const std::string& name, const std::vector<std::string>& units) {
        const Variable* term = formula_term(file, &coordinate, name);
        return term != nullptr && catalogue.fits(*term, Catalogue::On::Surface) ? catalogue.quantity(*term, units)
                                                                                : Quantity();
    };
    const bool sleve = kind == "sleve";
    LevelFormula formula{by_rule(rule->second, {catalogue, coordinate, false}),
                         by_rule(rule->second, {catalogue, coordinate, true}), !sleve && kind != "hybrid_height",
                         kind == "hybrid_sigma_ln_pressure"};
    formula.surface = formula.in_pressure ? surface("ps", {"Pa"})
                      : sleve             ? surface("zsurf1", {"m"})
                                          : surface("orog", {"m", "m2 s-2"});
    formula.names_terrain = !formula.in_pressure && !term_name(file, &coordinate, "orog").empty();
    if (sleve) formula.detail = surface("zsurf2", {"m"});
    if (formula.levels.empty() || (sleve && !(formula.surface && formula.detail)))
        return {.unread = "a term of their formula (" + printable(file.text(&coordinate, "formula_terms")) +
                          ") is absent, or has no value for some level"};
    return formula;
}

}  // namespace twoscale
