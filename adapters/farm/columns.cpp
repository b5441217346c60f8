#include "adapters/farm/columns.hpp"

#include <fmt/format.h>

#include "adapters/farm/air_density.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

Names all_names(const Role& role) {
    Names names = role.names;
    append(names, role.fallbacks);
    return names;
}

Table table_under(const Headers& headers, const std::string& text, const FarmFile& file) {
    std::vector<std::vector<Names>> shapes;
    for (const auto& roles : headers) {
        std::vector<Names>& shape = shapes.emplace_back();
        for (const Role* role : roles) {
            const std::string given = file.choices.column(role->key);
            // A column that the case gives by number cannot help to find the header.
            const bool headed = given.find_first_not_of("0123456789") != std::string::npos;
            shape.push_back(headed ? Names{"=" + lower(given)} : all_names(*role));
            if (headed && !folded(given).empty()) shape.back().push_back(folded(given));
        }
    }
    return Table::of_any_header(text, file.path, shapes, file.choices.most_cells());
}

/// If a folded heading goes by a name, the unit that it has after that name, which is most often empty.
std::optional<std::string> unit_after(const std::string& heading, const std::string& name, const Role& role) {
    for (const std::string prefix : {"", "turbine", "windturbine", "wtg", "wt"}) {
        const std::string stem = prefix + name.substr(0, name.find('*'));
        if (!heading.starts_with(stem)) continue;
        std::string rest = heading.substr(stem.size());
        if (rest.starts_with("in") && !role.unit.empty()) rest.erase(0, 2);
        const bool may_be_unit = rest >= "a" && !one_of(heading.substr(prefix.size()), role.names);
        if (may_be_unit && !one_of(role.unit, {"", "1"}) && convertible(rest, role.unit)) return rest;
        if (rest.empty() || name.ends_with('*')) return "";
    }
    return std::nullopt;
}

bool holds_anything(const Table& table, std::size_t column) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (const std::string cell = table.text(row, column); !cell.empty() && parse_number(cell) != 0.0) return true;
    }
    return false;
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
    const Heading outside = parse_heading(parts.empty() ? "" : parts.front());
    append(found, {table.under_heading(column), outside.unit});
    for (const std::string& name : all_names(role)) found.push_back(unit_after(outside.name, name, role).value_or(""));
    for (const std::string& unit : found) {
        if (convertible(unit, role.unit)) return unit;
    }
    // What stands in a length's brackets is as often a direction or a datum as a unit.
    std::erase_if(found, [&](const std::string& unit) {
        return unit.empty() || unit == "[]" || (length && !one_of(folded(unit), {"d", "rad"}));
    });
    return found.empty() ? "" : found.front();
}

/// Whether a title plainly names another unit of this kind than SI's, as `in feet` does.
bool names_other_unit(const std::string& title, const std::string& unit) {
    static const std::map<std::string, Names> others{
        {"m", {"ft", "feet", "us survey", "us feet", "us ft", "km", "kilometres", "kilometers", "miles"}},
        {"m/s", {"kt", "kts", "knots", "mph", "km", "kmh", "kph"}}};
    const std::string plain = " " + join(words_of(title), " ") + " ";
    for (const std::string& other : others.contains(unit) ? others.at(unit) : Names()) {
        for (const char* lead : {" in ", " unit ", " units "}) {
            if (contains(plain, lead + other + " ")) return true;
        }
    }
    return false;
}

}  // namespace

Columns::Columns(Table rows, FarmFile& source) : table(std::move(rows)), file(source) {
    for (const std::string& text : table.headings()) names_.push_back(parse_heading(without_density(text)).name);
}

Columns::Columns(const std::string& text, const Headers& headers, FarmFile& source)
    : Columns(table_under(headers, text, source), source) {}

std::vector<std::size_t> Columns::candidates(const Role& role) const {
    const std::string given = file.choices.column(role.key);
    if (lower(given) == "none") return {};
    if (!given.empty()) return {called(given, "columns." + role.key)};
    std::vector<std::size_t> found;
    const auto filled = [&](std::size_t column) { return holds_anything(table, column); };
    for (const Names* names : {&role.names, &role.fallbacks}) {
        for (const std::string& name : *names) {
            for (std::size_t n = 0; n < names_.size(); ++n) {
                if (unit_after(names_[n], name, role) && std::ranges::count(found, n) == 0) found.push_back(n);
            }
        }
        if (std::ranges::none_of(found, filled)) continue;
        std::erase_if(found, std::not_fn(filled));
        break;
    }
    return found;
}

bool Columns::offers(const Headers& headers) const {
    return std::ranges::any_of(headers, [&](const auto& roles) {
        return std::ranges::all_of(roles, [&](const Role* role) { return offers(*role); });
    });
}

std::optional<std::size_t> Columns::find(const Role& role) {
    const std::vector<std::size_t> found = candidates(role);
    if (found.empty()) return std::nullopt;
    for (std::size_t n = 1; n < found.size() && !role.unit.empty(); ++n) {
        if (std::ranges::equal(cells(found[0]), cells(found[n]), same_label)) continue;
        file.ask("several-columns",
                 fmt::format("both {} and {} could hold the {}", heading(found[0]), heading(found[n]), role.meaning),
                 "columns: {" + role.key + ": ...}");
    }
    take(role, found[0]);
    return found[0];
}

std::size_t Columns::require(const Role& role) {
    if (const auto column = find(role)) return *column;
    file.refuse(table.has_header() ? Code("missing-column") : Code("no-header"),
                "none of its columns " + quoted_list(table.headings(), 40) + " is headed as the " + role.meaning,
                "Add one headed " + role.key + ", or set " +
                    file.setting("columns: {" + role.key + ": HEADING or NUMBER}") + ".");
}

std::string Columns::common_value(const Role& role) {
    std::string common;
    for (const std::size_t column : candidates(role)) {
        for (const std::string& value : values(column)) {
            if (value.empty()) continue;
            if (!common.empty() && !same_label(value, common))
                file.ask("several-values", "it has more than one " + role.meaning + ": " + quoted_list({common, value}),
                         "select: {" + heading(column) + ": ...}");
            take(role, column);
            common = value;
        }
    }
    return common;
}

void Columns::take(const Role& role, std::size_t column) {
    file.used_keys.insert({"columns." + role.key, "units." + role.key});
    used_.try_emplace(column, role.meaning + " from " + heading(column));
}

double Columns::factor(const Role& role, std::size_t column) {
    const auto& given = file.choices.units;
    const std::string unit = given.contains(role.key) ? given.at(role.key) : headed_unit(table, column, role);
    const std::string subject = "the " + role.meaning + " in " + heading(column);
    const std::string setting = "units: {" + role.key + ": ...}";
    // A unit that the case gives for x also applies to y, and the other way round.
    const bool paired = one_of(role.key, {"x", "y"}) && (given.contains("x") || given.contains("y"));
    if (unit.empty() && !paired && names_other_unit(table.title(), role.unit))
        file.ask("unit-in-text", subject + " has no unit, and a title names another than " + role.unit, setting);
    if (unit.empty()) return missing;
    const auto conversion = find_conversion(unit, role.unit);
    if (!conversion)
        file.ask("wrong-unit", subject + " is in " + quoted_list({unit}) + ", which is no kind of " + role.unit,
                 setting);
    if (role.unit != "1" || (*conversion)(1) != 1) remark(column, "in " + printable(unit));
    return (*conversion)(1);
}

std::size_t Columns::called(const std::string& text, const std::string& key) const {
    const Names& headings = table.headings();
    const std::string plain = folded(text);
    const std::string named = fmt::format("{}, which {}.{} names", quoted_list({text}), file.choices.key, key);
    // As it is written, then apart from case and punctuation, then apart from its unit.
    for (int pass = 0; pass < (plain.empty() ? 1 : 3); ++pass) {
        std::vector<std::size_t> found;
        for (std::size_t n = 0; n < headings.size(); ++n) {
            if (pass == 0 ? headings[n] == text : (pass == 1 ? folded(headings[n]) : table.name(n)) == plain)
                found.push_back(n);
        }
        if (found.size() > 1) file.refuse("repeated-heading", "two columns are headed " + named, "Give one's number.");
        if (!found.empty()) return found.front();
    }
    if (const auto index = index_in(text, headings.size())) return *index;
    file.refuse("no-such-column", "it has no column " + named,
                fmt::format("Its columns are {}. {}", quoted_list(headings, 40), suggestion(text, headings)));
}

std::string Columns::heading(std::size_t column) const {
    const std::string& text = table.headings()[column];
    return table.has_header() && !text.empty() ? quoted_list({text}) : fmt::format("column {}", column + 1);
}

Names Columns::cells(std::size_t column) const {
    Names all;
    for (std::size_t row = 0; row < table.rows(); ++row) all.push_back(table.text(row, column));
    return all;
}

Names Columns::values(std::size_t column) const {
    Names all = cells(column);
    std::set<std::string> seen;
    std::erase_if(all, [&](const std::string& cell) { return !seen.insert(lower(cell)).second; });
    return all;
}

std::vector<std::size_t> Columns::unused(bool all_selected) const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < names_.size(); ++column) {
        const bool chosen_by = filtered(column) && (!all_selected || filtered_.at(column));
        if (!used_.contains(column) && !chosen_by && holds_anything(table, column)) found.push_back(column);
    }
    return found;
}

void Columns::close() {
    if (const std::vector<int>& lines = table.commented(); !lines.empty())
        file.account.warnings.add("commented-rows",
                                  fmt::format("{}:{}: {} row(s) that open with # were left out. Delete "
                                              "them, or the # if they should count.",
                                              file.path, lines.front(), lines.size()));
    Names used;
    for (const auto& entry : used_) used.push_back(entry.second);
    if (!used.empty()) file.note(join(used));
    Names rest;
    for (const std::size_t column : unused()) rest.push_back(table.headings()[column]);
    if (!rest.empty()) file.note("not used: " + quoted_list(rest, 20));
}

}  // namespace twoscale
