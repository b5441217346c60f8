#include "adapters/farm/columns.hpp"

#include <fmt/format.h>

#include "adapters/farm/air_density.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// If a folded heading goes by a name, the unit that it has after that name, which is most often empty.
std::optional<std::string> unit_after(std::string_view heading, const std::string& name, const Role& role) {
    for (const std::string_view prefix : {"", "turbine", "windturbine", "wtg", "wt"}) {
        if (!heading.starts_with(prefix)) continue;
        const std::string_view own = heading.substr(prefix.size());
        const std::string_view stem = std::string_view(name).substr(0, name.find('*'));
        if (!own.starts_with(stem)) continue;
        const std::string rest(own.substr(stem.size() + (own.substr(stem.size()).starts_with("in") ? 2 : 0)));
        if (own == stem || (!role.unit.empty() && rest.empty())) return "";
        if (!one_of(role.unit, {"", "1"}) && rest.front() >= 'a' && !one_of(own, role.names) &&
            convertible(rest, role.unit))
            return rest;
        if (name.ends_with('*')) return "";
    }
    return std::nullopt;
}

bool holds_anything(const Table& table, std::size_t column) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string cell = table.text(row, column);
        if (!cell.empty() && parse_number(cell) != 0.0) return true;
    }
    return false;
}

bool same_cells(const Table& table, std::size_t a, std::size_t b) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (!same_label(table.text(row, a), table.text(row, b))) return false;
    }
    return true;
}

/// The unit that a column's heading, or the row under it, gives a role; empty if there is none.
std::string headed_unit(const Table& table, std::size_t column, const Role& role) {
    const std::string heading = without_density(replace_all(table.headings()[column], "\n", " "));
    const bool length = role.unit == "m";
    if (std::string unit = length_unit_in(heading + " " + table.under_heading(column)); length && !unit.empty())
        return unit;
    Names found;
    const Names parts = split(replace_all(heading, "[", "("), '(');
    for (std::size_t n = 1; n < parts.size(); ++n)
        found.emplace_back(trim(parts[n].substr(0, parts[n].find_first_of("])"))));
    found.emplace_back(trim(table.under_heading(column)));
    const Heading outside = parse_heading(parts.empty() ? "" : parts.front());
    found.push_back(outside.unit);
    for (const Names* names : {&role.names, &role.fallbacks}) {
        for (const std::string& name : *names) found.push_back(unit_after(outside.name, name, role).value_or(""));
    }
    for (const std::string& unit : found) {
        if (convertible(unit, role.unit)) return unit;
    }
    // What stands in a length's brackets is as often a direction or a datum as a unit.
    std::erase_if(found, [&](const std::string& unit) {
        return trim(unit).empty() || unit == "[]" || (length && !one_of(folded(unit), {"d", "rad"}));
    });
    return found.empty() ? "" : found.front();
}

/// The words with which a title plainly names another unit of this kind than SI's, such as `in feet`; or nothing.
std::string other_unit_in(const std::string& title, const std::string& unit) {
    const Names others = unit == "m"     ? Names{"ft", "feet", "us", "km", "kilometres", "kilometers", "miles"}
                         : unit == "m/s" ? Names{"kt", "kts", "knots", "mph", "km", "kmh", "kph"}
                                         : Names{};
    const Names all = words_of(title);
    for (std::size_t n = 1; n < all.size(); ++n) {
        const bool survey_feet = n + 1 < all.size() && one_of(all[n + 1], {"survey", "feet", "ft"});
        if (one_of(all[n - 1], {"in", "unit", "units"}) && one_of(all[n], others) && (all[n] != "us" || survey_feet))
            return all[n - 1] + " " + all[n];
    }
    return "";
}

}  // namespace

Table read_table(const std::string& text, const std::string& source,
                 const std::vector<std::vector<const Role*>>& shapes, const FileChoices& choices) {
    std::vector<std::vector<Names>> wanted;
    for (const auto& shape : shapes) {
        std::vector<Names>& columns = wanted.emplace_back();
        for (const Role* role : shape) {
            const std::string given = choices.column(role->key);
            Names& names = columns.emplace_back(role->names);
            names.insert(names.end(), role->fallbacks.begin(), role->fallbacks.end());
            // A column that the case gives by number cannot help to find the header.
            if (given.find_first_not_of("0123456789") == std::string::npos) continue;
            names = {"=" + lower(given)};
            if (!folded(given).empty()) names.push_back(folded(given));
        }
    }
    return Table::of_any_header(text, source, wanted, choices.most_cells());
}

std::vector<std::size_t> Columns::candidates(const Role& role) const {
    const std::string given = choices.column(role.key);
    if (lower(given) == "none") return {};
    if (!given.empty()) return {column_called(table, given, choices.key + ".columns." + role.key)};
    Names headings;
    for (const std::string& text : table.headings()) headings.push_back(parse_heading(without_density(text)).name);
    std::vector<std::size_t> found;
    const auto filled = [&](std::size_t column) { return holds_anything(table, column); };
    for (const Names* names : {&role.names, &role.fallbacks}) {
        if (std::any_of(found.begin(), found.end(), filled)) break;
        for (const std::string& name : *names) {
            for (std::size_t column = 0; column < headings.size(); ++column) {
                if (unit_after(headings[column], name, role) && std::count(found.begin(), found.end(), column) == 0)
                    found.push_back(column);
            }
        }
    }
    if (std::any_of(found.begin(), found.end(), filled)) std::erase_if(found, std::not_fn(filled));
    return found;
}

std::optional<std::size_t> Columns::find(const Role& role) {
    const std::vector<std::size_t> found = candidates(role);
    if (found.empty()) return std::nullopt;
    for (const std::size_t other : found) {
        if (role.unit.empty() || same_cells(table, found.front(), other)) continue;
        throw InputError("several-columns",
                         fmt::format("{}: both {} and {} could hold the {}", table.source(), heading(found.front()),
                                     heading(other), role.meaning),
                         "Choose with " + choices.setting(fmt::format("columns: {{{}: ...}}", role.key)) + ".");
    }
    take(role, found.front());
    return found.front();
}

std::size_t Columns::require(const Role& role) {
    if (const auto column = find(role)) return *column;
    const auto set = [&](const char* value) {
        return choices.setting(fmt::format("columns: {{{}: {}}}", role.key, value));
    };
    if (!table.has_header()) {
        throw InputError("no-header",
                         fmt::format("{} has no header, so nothing says which of its {} columns holds the {}",
                                     table.source(), table.headings().size(), role.meaning),
                         "Add a line of headings, or number each column, as in " + set("1") + ".");
    }
    throw InputError(
        "missing-column",
        fmt::format("{} has no column for the {}; its columns are {}", table.source(), role.meaning,
                    quoted_list(table.headings(), 40)),
        fmt::format("Add one headed {}. If it is there under another heading, set {}.", role.key, set("HEADING")));
}

std::string Columns::common_value(const Role& role) {
    Names values;
    for (const std::size_t column : candidates(role)) {
        const Tally tally(table, column);
        for (const std::string& value : tally.values) {
            if (value.empty()) continue;
            take(role, column);
            if (values.empty() || !same_label(value, values.front())) values.push_back(value);
        }
        if (values.size() < 2) continue;
        throw InputError("several-values",
                         fmt::format("{} has more than one {}: {}", table.source(), role.meaning, quoted_list(values)),
                         fmt::format("Keep one, or choose with {}.",
                                     choices.setting(fmt::format("select: {{{}: ...}}", heading(column)))));
    }
    return values.empty() ? "" : values.front();
}

void Columns::take(const Role& role, std::size_t column) {
    roles_.insert(role.key);
    used_.try_emplace(column, role.meaning + " from " + heading(column));
}

double Columns::factor(const Role& role, std::size_t column) {
    const std::string unit = choices.unit(role.key).empty() ? headed_unit(table, column, role) : choices.unit(role.key);
    const std::string subject = fmt::format("{}: the {} in {}", table.source(), role.meaning, heading(column));
    const std::string remedy =
        fmt::format("Give it in {} or a unit of that kind. State the unit in the heading, or as {}.", role.unit,
                    choices.setting(fmt::format("units: {{{}: ...}}", role.key)));
    if (unit.empty()) {
        // A unit that the case gives for x also applies to y, and the other way round.
        const bool paired = one_of(role.key, {"x", "y"}) && !(choices.unit("x") + choices.unit("y")).empty();
        if (const std::string words = other_unit_in(table.title(), role.unit); !words.empty() && !paired)
            throw InputError("unit-in-text",
                             fmt::format("{} has no unit, and a title or comment says \"{}\"", subject, words), remedy);
        return missing;
    }
    const auto conversion = find_conversion(unit, role.unit);
    if (!conversion)
        throw InputError("wrong-unit",
                         fmt::format("{} has the unit {}, which does not fit it", subject, quoted_list({unit})),
                         remedy);
    if (role.unit != "1" || (*conversion)(1) != 1) remark(column, "in " + printable(unit));
    return (*conversion)(1);
}

bool Columns::filtered(std::size_t column) const {
    const auto names_it = [&](const auto& entry) { return column_called(table, entry.first, choices.key) == column; };
    return std::any_of(choices.select.begin(), choices.select.end(), names_it) ||
           std::any_of(choices.exclude.begin(), choices.exclude.end(), names_it);
}

std::vector<std::size_t> Columns::unused() const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < table.headings().size(); ++column) {
        if (!used_.contains(column) && holds_anything(table, column) && !filtered(column)) found.push_back(column);
    }
    return found;
}

std::string Columns::heading(std::size_t column) const {
    return table.has_header() && !table.headings()[column].empty() ? quoted_list({table.headings()[column]})
                                                                   : fmt::format("column {}", column + 1);
}

void Columns::close() {
    for (const auto& [key, entries] : {std::pair{"columns", &choices.columns}, {"units", &choices.units}}) {
        for (const auto& [role, value] : *entries) {
            if (roles_.contains(role) || lower(value) == "none") continue;
            throw InputError("key-without-effect",
                             fmt::format("{} is read without a column for {}, so {}.{}.{} has no effect",
                                         table.source(), role, choices.key, key, role),
                             "Remove the key.");
        }
    }
    if (const std::vector<int>& lines = table.commented(); !lines.empty()) {
        account.warnings.add(
            "commented-rows",
            fmt::format("{}:{}: {} row(s) that open with # were left out. Delete them, or the # if they should count.",
                        table.source(), lines.front(), lines.size()));
    }
    Names used;
    for (const auto& entry : used_) used.push_back(entry.second);
    if (!used.empty()) account.notes.push_back(join(used));
    Names rest;
    for (const std::size_t column : unused()) rest.push_back(table.headings()[column]);
    if (!rest.empty()) account.notes.push_back("not used: " + quoted_list(rest, 20));
}

}  // namespace twoscale
