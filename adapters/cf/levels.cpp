#include "adapters/cf/levels.hpp"

#include <valarray>

#include "adapters/cf/methods.hpp"
#include "adapters/cf/model_levels.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// A term's value at each level, then at each level's first bound, and then at each one's second.
using Values = std::valarray<double>;

/// The pressure or the height is a + b·surface + c·detail, or with `power` a·surface^b.
struct Formula {
    Values a;
    Values b = {};
    Values c = {};
    bool power = false;
};

/// The variable that a coordinate's formula_terms name for a term; empty if they name none.
std::string term_name(const Quantity& coordinate, const std::string& term) {
    const auto terms = keyed_words(coordinate.text("formula_terms"));
    const auto at = std::ranges::find(terms, term + ":");
    return at == terms.end() || at + 1 == terms.end() ? "" : *(at + 1);
}

/// Whether each of some levels' numbers picks one of `count` values, counting from 1.
bool numbers_fit(const std::vector<double>& numbers, std::size_t count) {
    return std::ranges::all_of(
        numbers, [&](double n) { return n >= 1 && n <= static_cast<double>(count) && n == std::floor(n); });
}

/// Values that the files lack are missing. The bounds are in `bounds`, or else in the term's own.
Values values_of(const Catalogue& catalogue, const Quantity& term, const std::string& unit,
                 const Quantity& bounds = {}) {
    const std::size_t count = catalogue.nz;
    const std::vector<double> all = term.values();
    std::vector<double> pairs = paired_bounds(term, bounds, catalogue.z, count);
    if (pairs.empty()) pairs = paired_bounds(term, catalogue.named(term.text("bounds")), catalogue.z, count);
    Values values(all.size() == 1 ? all.front() : missing, 3 * count);
    // cdo keeps the terms of all the model's levels on a dimension of their own, and numbers the file's levels.
    const std::vector<double> numbers = catalogue.named(catalogue.z).values();
    const bool numbered =
        !one_of(catalogue.z, term.dimensions) && numbers.size() == count && numbers_fit(numbers, all.size());
    for (std::size_t k = 0; k < count; ++k) {
        if (numbered || all.size() == count) values[k] = all[numbered ? static_cast<std::size_t>(numbers[k]) - 1 : k];
        for (std::size_t side = 0; side < 2 && all.size() > 1 && !pairs.empty(); ++side)
            values[(side + 1) * count + k] = pairs[2 * k + side];
    }
    if (!unit.empty() && !term.text("units").empty())
        std::ranges::transform(values, std::begin(values), UnitConversion(term.text("units"), unit, term.source()));
    return values;
}

/// `kind` is the part of the standard name between "atmosphere_" and "_coordinate". Empty if that is not known.
Formula stated_formula(const Catalogue& catalogue, const Quantity& coordinate, const std::string& kind) {
    const auto term = [&](const std::string& name, const std::string& unit = "") {
        const Quantity& own = catalogue.named(term_name(coordinate, name));
        // The bounds have a formula of their own, or in older files each term has bounds (section 7.1.4).
        const Quantity& bounds = catalogue.named(term_name(catalogue.named(coordinate.text("bounds")), name));
        return values_of(catalogue, own, unit, bounds);
    };
    if (kind == "ln_pressure") return {term("p0", "Pa") * std::exp(-term("lev"))};
    if (kind == "sigma" && term_name(coordinate, "ptop").empty()) return {0.0 * term("sigma"), term("sigma")};
    if (kind == "sigma") return {(1.0 - term("sigma")) * term("ptop", "Pa"), term("sigma")};
    if (kind == "hybrid_sigma_pressure" && known(term("ap", "Pa")[0])) return {term("ap", "Pa"), term("b")};
    if (kind == "hybrid_sigma_pressure") return {term("a") * term("p0", "Pa"), term("b")};
    if (kind == "hybrid_sigma_ln_pressure")
        return {.a = term("eta") * std::pow(term("p0", "Pa"), Values(1.0 - term("b"))), .b = term("b"), .power = true};
    if (kind == "hybrid_height") return {term("a", "m"), term("b") - 1.0};
    if (kind == "sleve") return {term("a") * term("ztop", "m"), term("b1") - 1.0, term("b2") - 1.0};
    return {};
}

/// The formula of hybrid levels that the coordinate only numbers; empty if they are not such.
Formula numbered_formula(const Catalogue& catalogue, const Quantity& coordinate) {
    const std::vector<double> bounds = hybrid_coefficients(catalogue, coordinate);
    const std::vector<double> numbers = coordinate.values();
    if (bounds.size() < 2 || !numbers_fit(numbers, bounds.size() / 2 - 1)) return {};
    const auto term = [&](std::size_t first) {
        Values values(3 * numbers.size());
        for (std::size_t k = 0; k < numbers.size(); ++k) {
            const double top = values[numbers.size() + k] = bounds[first + static_cast<std::size_t>(numbers[k]) - 1];
            const double base = values[2 * numbers.size() + k] = bounds[first + static_cast<std::size_t>(numbers[k])];
            values[k] = (top + base) / 2;
        }
        return values;
    };
    return {term(0), term(bounds.size() / 2)};
}

/// Lays a formula on the grid. Its values are empty if a term lacks a level.
Levels evaluated(const Catalogue& catalogue, const Quantity& coordinate, const Formula& formula,
                 const std::string& unit, const Quantity& surface = {}, const Quantity& detail = {}) {
    const std::size_t count = catalogue.nz;
    const bool follows = formula.b.size() > 0 && (formula.b[std::slice(0, count, 1)] != 0.0).max();
    Values typical = formula.a;
    if (formula.power) typical *= std::pow(1e5, formula.b);
    if (follows && !formula.power) typical += (unit == "Pa" ? 1e5 : 0.0) * formula.b;
    // This changes nothing, unless a value of c is missing.
    if (formula.c.size() > 0) typical += 0.0 * formula.c;
    const auto part = [&](std::size_t first) {
        if (!known(Values(typical[std::slice(first, count, 1)]).sum())) return Quantity();
        const auto by_level = [&](const Values& term) {
            return catalogue.on_grid(listed(catalogue.z, {&term[first], &term[first] + count}), On::Levels);
        };
        Quantity result = by_level(formula.a);
        for (const auto& [field, factors] :
             {std::pair{follows ? surface : Quantity(), formula.b}, {detail, formula.c}}) {
            if (!field) continue;
            const Quantity ground = arranged(field, result.dimensions, result.shape);
            const auto times = [](double a, double b) { return a * b; };
            const auto plus = [](double a, double b) { return a + b; };
            const auto raised = [](double a, double b) { return std::pow(a, b); };
            result = formula.power ? combined(result, combined(ground, by_level(factors), raised), times)
                                   : combined(result, combined(ground, by_level(factors), times), plus);
        }
        std::tie(result.file, result.name, result.attributes, result.unit) =
            std::tie(coordinate.file, coordinate.name, coordinate.attributes, unit);
        return result;
    };
    if (!part(0)) return {};
    const bool bounded = part(count) && part(2 * count);
    return {part(0),
            bounded ? part(count) : Quantity(),
            bounded ? part(2 * count) : Quantity(),
            {&typical[0], &typical[count]},
            follows};
}

Levels formula_levels(const Catalogue& catalogue, const Quantity& coordinate, Formula formula,
                      Quantity& surface_pressure, Quantity& terrain) {
    // cdo leaves out the first and the last word.
    const std::string kind = replace_all(replace_all(coordinate.standard_name(), "atmosphere_", ""), "_coordinate", "");
    const bool numbered = formula.a.size() > 0;
    if (!numbered) formula = stated_formula(catalogue, coordinate, kind);
    if (formula.a.size() == 0)
        return {.unread = "the formula of " + printable(coordinate.standard_name()) + " is not one that is read"};
    const auto field = [&](const char* term, const std::vector<std::string>& units, const Quantity& otherwise = {}) {
        const Quantity& own = catalogue.named(term_name(coordinate, term));
        return !numbered && catalogue.fits(own, On::Surface) ? in_metres(catalogue.take(own, units)) : otherwise;
    };
    const bool sleve = kind == "sleve";
    const bool heights = sleve || kind == "hybrid_height";
    const Quantity surface = sleve     ? field("zsurf1", {"m"})
                             : heights ? field("orog", {"m", "m2 s-2"}, terrain)
                                       : field("ps", {"Pa"}, surface_pressure);
    const Quantity detail = sleve ? field("zsurf2", {"m"}) : Quantity();
    Levels levels = evaluated(catalogue, coordinate, formula, heights ? "m" : "Pa", surface, detail);
    if (!levels.values || (sleve && !(surface && detail)) || (!surface && !term_name(coordinate, "orog").empty()))
        return {.unread = "a term of their formula (" + printable(coordinate.text("formula_terms")) +
                          ") is absent, or has no value for some level"};
    if (!heights && !surface && levels.follows_surface)
        return {.unread = "their formula needs the surface pressure (in ERA5, sp or lnsp)"};
    (heights ? terrain : surface_pressure) =
        sleve ? combined(surface, detail, [](double a, double b) { return a + b; }) : surface;
    levels.follows_surface = levels.follows_surface || heights;
    return levels;
}

}  // namespace

Levels coordinate_levels(const Catalogue& catalogue, Quantity& surface_pressure, Quantity& terrain) {
    Levels levels;
    for (const Quantity& variable : catalogue.variables) {
        if (variable.dimensions != std::vector{catalogue.z}) continue;
        const Formula numbered = variable.name == catalogue.z ? numbered_formula(catalogue, variable) : Formula();
        if (numbered.a.size() > 0 || !variable.text("formula_terms").empty())
            return formula_levels(catalogue, variable, numbered, surface_pressure, terrain);
        const std::string unit = convertible(variable.text("units"), "Pa") ? "Pa" : "m";
        if ((variable.name != catalogue.z &&
             !one_of(variable.standard_name(), {"height", "altitude", "air_pressure"})) ||
            !convertible(variable.text("units"), unit))
            continue;
        const Values values = values_of(catalogue, variable, unit);
        const bool depths = unit == "m" && lower(variable.text("positive")) == "down";
        levels = evaluated(catalogue, variable, {depths ? Values(std::abs(values)) : values}, unit);
    }
    return levels;
}

std::vector<double> paired_bounds(const Quantity& coordinate, const Quantity& bounds, const std::string& dimension,
                                  std::size_t count) {
    // Bounds should have their coordinate's unit or none, but a writer may give them another.
    const std::string own = bounds.text("units");
    const std::string wanted = coordinate.text("units");
    const bool converts = !own.empty() && !wanted.empty() && convertible(own, wanted);
    const std::vector<double> values = (converts ? converted(bounds, own, wanted) : bounds).values();
    const bool faces = values.size() == count + 1;
    if (!faces && values.size() != 2 * count) return {};
    const bool transposed = bounds.dimensions.back() == dimension;
    std::vector<double> pairs;
    for (std::size_t n = 0; n < count; ++n) {
        for (const std::size_t side : {0, 1})
            pairs.push_back(values[faces ? n + side : transposed ? side * count + n : 2 * n + side]);
    }
    return pairs;
}

Quantity in_metres(const Quantity& quantity) {
    constexpr double standard_gravity = 9.80665;
    if (quantity.unit != "m2 s-2") return quantity;
    Quantity height = scaled(quantity, 1 / standard_gravity);
    height.unit = "m";
    return height;
}

}  // namespace twoscale
