#include "adapters/farm/rotor_files.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "adapters/text/decode.hpp"
#include "adapters/text/table.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The numbers that open a line of an AeroDyn file.
std::vector<double> leading_numbers(const std::string& line) {
    std::vector<double> numbers;
    for (const std::string& word : words(replace_all(line.substr(0, line.find('!')), ",", " "))) {
        const auto number = parse_number(word);
        if (!number) break;
        numbers.push_back(*number);
    }
    return numbers;
}

/// Version 15 counts its rows on a line marked NumAlf. Version 14 has 14 lines of settings, the third of which counts
/// the tables, and then rows to the end. The polar is empty for a text of neither kind.
Polar parse_aerodyn(const std::string& text, const std::string& source) {
    const auto lines = split(text, '\n');
    const auto marked = std::ranges::find_if(lines, [](const std::string& line) {
        const auto parts = words(lower(line));
        return parts.size() > 1 && parts[1] == "numalf" && parse_number(parts[0]);
    });
    const bool counted = marked != lines.end();
    const auto is_setting = [&](std::size_t n) { return lines.size() > 14 && leading_numbers(lines[n]).size() == 1; };
    if (!counted && !(is_setting(2) && is_setting(4))) return {};
    const double declared = counted ? leading_numbers(*marked).front() : missing;
    bool whole = counted || leading_numbers(lines[2]).front() == 1;
    Polar polar;
    for (auto line = counted ? marked + 1 : lines.begin() + 4; line != lines.end(); ++line) {
        if (static_cast<double>(polar.angle.size()) == declared || lower(trim(*line)).starts_with("eot")) break;
        if (const auto row = leading_numbers(*line); row.size() >= 3) {
            polar.angle.push_back(row[0]);
            polar.lift.push_back(row[1]);
            polar.drag.push_back(row[2]);
        } else if (!polar.angle.empty() && !trim(line->substr(0, line->find('!'))).empty()) {
            whole = false;
        }
    }
    if (whole && !(static_cast<double>(polar.angle.size()) < declared)) return polar;
    throw InputError("invalid-polar", source + " does not hold one whole table of AeroDyn's",
                     "Keep one, with the angle, C_L and C_D in each row, and as many rows as NumAlf says.");
}

std::vector<double> distinct(const std::vector<double>& values) {
    const std::set<double> sorted(values.begin(), values.end());
    return {sorted.begin(), sorted.end()};
}

}  // namespace

Polar parse_polar(const std::string& text, const std::string& source) {
    Polar polar = parse_aerodyn(text, source);
    if (polar.angle.empty()) {
        const Names angle{"alpha", "aoa", "angleofattack", "angle"};
        const Names lift{"cl", "lift", "liftcoefficient"};
        const Names drag{"cd", "drag", "dragcoefficient"};
        const Table table(text, source, {{angle, lift, drag}},
                          "Give an AeroDyn 14 or 15 file, or CSV with the columns alpha, cl and cd.");
        polar = {table.numbers(table.column(angle)), table.numbers(table.column(lift)),
                 table.numbers(table.column(drag))};
        if (table.unit(table.column(angle)) == "rad") {
            for (double& value : polar.angle) value /= degree;
        }
    }
    if (polar.angle.size() < 3 || std::ranges::adjacent_find(polar.angle, std::greater_equal()) != polar.angle.end() ||
        polar.angle.back() - polar.angle.front() < 2.01 * pi || std::ranges::min(polar.drag) < 0)
        throw InputError("invalid-polar", source + ": the angles do not rise through a range, or a drag is negative",
                         "Give three or more rows in ascending order of degrees, with C_L before C_D.");
    return polar;
}

Polar read_polar(const std::string& path) {
    return parse_polar(read_text(path, table_limit / 4), path);
}

std::string blade_table(const std::vector<BladeElement>& elements) {
    std::string text = "r_over_R,width_over_R,chord_over_R,twist [deg]\n";
    for (const BladeElement& element : elements)
        text +=
            fmt::format("{:.8g},{:.8g},{:.8g},{:.8g}\n", element.radius, element.width, element.chord, element.twist);
    return text;
}

std::vector<BladeElement> read_blade(const std::string& path) {
    const Names radius{"roverr", "rr", "radius"};
    const Names chord{"chordoverr", "cr", "chord"};
    const Names twist{"twist"};
    const Table table(read_text(path, table_limit), path, {{radius, chord, twist}},
                      "Head the columns r_over_R, chord_over_R and twist [deg].");
    const auto radii = table.numbers(table.column(radius));
    const auto chords = table.numbers(table.column(chord));
    const auto twists = table.numbers(table.column(twist));
    const auto width = table.find({"widthoverr"});
    const auto widths = width ? table.numbers(*width) : std::vector<double>();
    std::vector<BladeElement> elements;
    for (std::size_t n = 0; n < radii.size(); ++n) {
        if (!(radii[n] > (n > 0 ? radii[n - 1] : 0) && radii[n] <= 1 && chords[n] >= 0 && chords[n] < 1 &&
              radii.size() > 1)) {
            throw InputError(
                "blade-shape",
                table.where(n) + ": the radius does not rise within 0 to 1, or the chord is outside that range",
                "Give lengths over the rotor's radius, from root to tip.");
        }
        // Without widths the rows are stations, and an element lies between each two.
        if (width && radii[n] < 1) elements.push_back({radii[n], widths[n], chords[n], twists[n]});
        if (!width && n > 0) {
            elements.push_back({(radii[n - 1] + radii[n]) / 2, radii[n] - radii[n - 1], (chords[n - 1] + chords[n]) / 2,
                                (twists[n - 1] + twists[n]) / 2});
        }
    }
    return elements;
}

ThrustTable read_thrust_table(const std::string& path) {
    const Names direction{"direction", "winddirection", "wd", "dir"};
    const Names speed{"speed", "windspeed", "ws", "uf"};
    const Names thrust{"ctstar"};
    const Table table(read_text(path, table_limit), path, {{direction, thrust}, {speed, thrust}},
                      "Head the columns direction, speed and C_T_star.");
    const auto optional = [&](const Names& names) {
        return table.find(names) ? table.numbers(table.column(names)) : std::vector<double>(table.rows());
    };
    const std::vector<double> directions = optional(direction);
    const std::vector<double> speeds = optional(speed);
    const std::vector<double> thrusts = table.numbers(table.column(thrust));
    const std::vector<double> powers = optional({"power"});
    const auto power = table.find({"power"});
    const auto watts = power ? find_conversion(table.unit(*power), "W") : std::nullopt;
    if (power && !watts)
        throw InputError("no-unit", path + ": the power column has no known unit",
                         "Head it \"power [MW]\", for the whole farm.");

    std::map<std::pair<double, double>, std::size_t> rows;
    std::vector<double> wrapped;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (thrusts[row] < 0 || thrusts[row] > 2)
            throw InputError("impossible-thrust",
                             fmt::format("{}: C_T* = {:g} is outside 0 to 2", table.where(row), thrusts[row]),
                             "Give the coefficient, not a force.");
        wrapped.push_back(wrap_degrees(directions[row]));
        const auto [entry, fresh] = rows.emplace(std::pair{wrapped.back(), speeds[row]}, row);
        if (!fresh && thrusts[entry->second] != thrusts[row])
            throw InputError("repeated-row", table.where(row) + ": this direction and speed have another C_T* above",
                             "Keep one row for each pair.");
    }
    ThrustTable result{distinct(wrapped), distinct(speeds), {}, {}};
    for (const double from : result.directions) {
        for (const double wind : result.speeds) {
            const auto row = rows.find({from, wind});
            if (row == rows.end())
                throw InputError("incomplete-table",
                                 fmt::format("{} has no row for {:g}° and {:g} m/s", path, from, wind),
                                 "Give every pair of its directions and speeds.");
            result.ct_star.push_back(thrusts[row->second]);
            if (watts) result.power.push_back((*watts)(powers[row->second]));
        }
    }
    return result;
}

}  // namespace twoscale
