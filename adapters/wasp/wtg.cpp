#include "adapters/wasp/wtg.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr const char* remedy = "Save it from WAsP's turbine editor again.";

double number_in(const char* text, const std::string& name, const FarmFile& file) {
    const auto value = trim(text).empty() ? missing : parse_number(replace_all(text, ",", "."));
    if (!value) file.refuse("not-a-number", name + " is \"" + printable(text) + "\", which is not a number", remedy);
    return *value;
}

/// An attribute, which programs spell in either case; missing if it is absent.
double attribute_of(const pugi::xml_node& node, const char* name, const FarmFile& file) {
    for (const pugi::xml_attribute& attribute : node.attributes()) {
        if (lower(attribute.name()) == lower(name)) return number_in(attribute.value(), name, file);
    }
    return missing;
}

/// The table that the user names, or else the one nearest the standard air density.
pugi::xml_node choose_table(const pugi::xml_node& root, FarmFile& file) {
    std::vector<pugi::xml_node> tables;
    Names names;
    std::vector<double> gaps;
    for (const pugi::xml_node& table : root.children("PerformanceTable")) {
        const double density = value_or(attribute_of(table, "AirDensity", file), standard_density);
        const std::string comment = printable(trim(table.child_value("Comments")), 30);
        tables.push_back(table);
        names.push_back(
            fmt::format("{} ({:g} kg/m³{}{})", tables.size(), density, comment.empty() ? "" : ", ", comment));
        gaps.push_back(std::abs(density - standard_density));
    }
    if (tables.empty())
        file.refuse("wrong-format", "it is XML with no PerformanceTable", "Export the turbine as .wtg, or as a table.");
    std::vector<bool> fit;
    for (const double least = std::ranges::min(gaps); const double gap : gaps) fit.push_back(gap < least + 1e-9);
    return tables[file.choose_layer(names, fit, "table")];
}

}  // namespace

Datasheet parse_wtg(const std::string& text, FarmFile& file) {
    file.limit(std::ranges::count(text, '<'), 200000, "XML tags");
    pugi::xml_document document;
    if (const auto result = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        !result) {
        const auto line = 1 + std::ranges::count(text.substr(0, result.offset), '\n');
        throw InputError("invalid-xml", fmt::format("{}:{}: not valid XML: {}", file.path, line, result.description()),
                         remedy);
    }
    const pugi::xml_node root = document.child("WindTurbineGenerator");
    file.note("a WAsP turbine, with power in W and no hysteresis");
    const pugi::xml_node table = choose_table(root, file);
    Datasheet sheet{.air_density = attribute_of(table, "AirDensity", file), .free_text = text};
    TurbineType& type = sheet.type;
    type.name = trim(root.attribute("Description").value());
    type.diameter = value_or(attribute_of(root, "RotorDiameter", file), 0);
    type.standing_ct = value_or(attribute_of(table, "StationaryThrustCoEfficient", file), 0);
    if (type.standing_ct < 0 || type.standing_ct > 2)
        file.refuse("impossible-thrust", "the stationary C_T is not from 0 to 2", remedy);
    Names heights;
    for (const pugi::xml_node& node : root.child("SuggestedHeights").children("Height")) {
        const double height = number_in(node.child_value(), "Height", file);
        if (!(height > 0)) continue;
        type.hub_height = heights.empty() ? height : 0;
        heights.push_back(fmt::format("{:g} m", height));
    }
    if (heights.size() > 1) file.note("for hub heights of " + printable(join(heights)));
    for (const pugi::xml_node& point : table.child("DataTable").children("DataPoint")) {
        const auto value = [&](const char* name) {
            const double number = attribute_of(point, name, file);
            if (!known(number)) file.refuse("incomplete-curves", std::string("a DataPoint has no ") + name, remedy);
            return number;
        };
        sheet.add_row(value("WindSpeed"), value("PowerOutput"), value("ThrustCoEfficient"));
    }
    if (type.speed.size() < 2 || std::ranges::adjacent_find(type.speed, std::greater_equal()) != type.speed.end())
        file.refuse("curve-speeds", "the curves have fewer than two points, or their speeds do not rise", remedy);
    const auto speed = [&](const char* name) {
        const double value = attribute_of(table.child("StartStopStrategy"), name, file);
        return value > 0 ? value : missing;
    };
    sheet.limit_speeds(speed("LowSpeedCutIn"), speed("HighSpeedCutOut"), file);
    return sheet;
}

}  // namespace twoscale
