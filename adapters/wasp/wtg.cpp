#include "adapters/wasp/wtg.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr const char* remedy = "Save it from WAsP's turbine editor again.";

double number_in(const char* text, const char* name, const std::string& source) {
    if (trim(text).empty()) return missing;
    const auto value = parse_number(replace_all(text, ",", "."));
    if (!value)
        throw InputError("not-a-number",
                         fmt::format("{}: {} is \"{}\", which is not a number", source, name, printable(text)), remedy);
    return *value;
}

/// An attribute, which programs spell in either case; missing if it is absent.
double attribute_of(const pugi::xml_node& node, const char* name, const std::string& source) {
    for (const pugi::xml_attribute& attribute : node.attributes()) {
        if (lower(attribute.name()) == lower(name)) return number_in(attribute.value(), name, source);
    }
    return missing;
}

/// The table that the user names, or else the one nearest the standard air density.
std::size_t choose_table(const std::vector<pugi::xml_node>& tables, const FileChoices& choices,
                         const std::string& source, Account& account) {
    Names names;
    std::vector<double> densities;
    double nearest = HUGE_VAL;
    for (const pugi::xml_node& table : tables) {
        const double density =
            densities.emplace_back(value_or(attribute_of(table, "AirDensity", source), standard_density));
        const std::string comment = printable(trim(table.child_value("Comments")), 30);
        names.push_back(
            fmt::format("{} ({:g} kg/m³{}{})", names.size() + 1, density, comment.empty() ? "" : ", ", comment));
        if (std::abs(density - standard_density) < std::abs(nearest - standard_density)) nearest = density;
    }
    std::vector<bool> fit;
    for (const double density : densities) fit.push_back(density == nearest);
    const std::size_t chosen = choose_layer(names, fit, choices, source, "table");
    if (tables.size() > 1) account.notes.push_back(fmt::format("table {} of {}", names[chosen], tables.size()));
    return chosen;
}

void read_points(const pugi::xml_node& table, const std::string& source, TurbineType& type) {
    for (const pugi::xml_node& point : table.child("DataTable").children("DataPoint")) {
        const auto value = [&](const char* name, const char* meaning) {
            const double number = attribute_of(point, name, source);
            if (known(number)) return number;
            throw InputError(
                "incomplete-curves",
                fmt::format("{}: point {} of the curves has no {} ({})", source, type.ct.size() + 1, meaning, name),
                "Add it, or take the curves from another file.");
        };
        type.speed.push_back(value("WindSpeed", "wind speed"));
        type.power.push_back(value("PowerOutput", "power"));
        type.ct.push_back(value("ThrustCoEfficient", "thrust coefficient C_T"));
    }
    if (type.speed.size() < 2 ||
        std::adjacent_find(type.speed.begin(), type.speed.end(), std::greater_equal()) != type.speed.end())
        throw InputError("curve-speeds",
                         source + ": the curves have fewer than two points, or their speeds do not rise", remedy);
}

}  // namespace

Datasheet parse_wtg(const std::string& text, const std::string& source, const FileChoices& choices) {
    allow_only({"layer"}, choices, source, "a WAsP turbine");
    if (std::count(text.begin(), text.end(), '<') > 200000)
        throw InputError("too-large", source + " has more than 200,000 XML tags", "Check that it is the right file.");
    pugi::xml_document document;
    if (const auto result = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        !result) {
        const auto end = text.begin() + std::min(result.offset, static_cast<std::ptrdiff_t>(text.size()));
        throw InputError("invalid-xml",
                         fmt::format("{}:{}: not valid XML: {}", source, 1 + std::count(text.begin(), end, '\n'),
                                     result.description()),
                         remedy);
    }
    const pugi::xml_node root = document.child("WindTurbineGenerator");
    const auto children = root.children("PerformanceTable");
    const std::vector<pugi::xml_node> tables(children.begin(), children.end());
    if (tables.empty()) {
        throw InputError(
            "wrong-format",
            fmt::format("{} is XML, <{}>, with no WindTurbineGenerator and PerformanceTable as in WAsP's .wtg", source,
                        printable(document.document_element().name())),
            "Export the turbine as .wtg, or its curves as a table.");
    }
    Datasheet sheet;
    sheet.account.notes.emplace_back("a WAsP turbine, with power in W");
    sheet.type.name = trim(root.attribute("Description").value());
    sheet.type.diameter = value_or(attribute_of(root, "RotorDiameter", source), 0);
    for (const pugi::xml_node& height : root.child("SuggestedHeights").children("Height")) {
        if (const double value = number_in(height.child_value(), "Height", source); value > 0)
            sheet.hub_heights.push_back(value);
    }
    if (sheet.hub_heights.size() == 1) sheet.type.hub_height = sheet.hub_heights.front();

    const pugi::xml_node table = tables[choose_table(tables, choices, source, sheet.account)];
    sheet.air_density = attribute_of(table, "AirDensity", source);
    sheet.type.standing_ct = value_or(attribute_of(table, "StationaryThrustCoEfficient", source), 0);
    if (sheet.type.standing_ct < 0 || sheet.type.standing_ct > 2)
        throw InputError(
            "impossible-thrust",
            fmt::format("{}: the stationary C_T is {:g}, which no rotor has", source, sheet.type.standing_ct), remedy);
    read_points(table, source, sheet.type);
    const pugi::xml_node strategy = table.child("StartStopStrategy");
    const auto speed = [&](const char* name) {
        const double value = attribute_of(strategy, name, source);
        return value > 0 ? value : missing;
    };
    sheet.limit_speeds(speed("LowSpeedCutIn"), speed("HighSpeedCutOut"), source);
    if (speed("LowSpeedCutOut") < speed("LowSpeedCutIn") || speed("HighSpeedCutIn") < speed("HighSpeedCutOut"))
        sheet.account.notes.emplace_back("not used: the hysteresis in starting and stopping");
    return sheet;
}

}  // namespace twoscale
