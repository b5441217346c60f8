#include "twoscale/adapters/wrf/fitch_files.hpp"

#include <fmt/core.h>

#include <set>

#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/text/table.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_table_rows = 100;  ///< that WRF has room for

struct Line {
    int number;
    std::vector<double> values;  ///< those that open it
};

/// The lines that are not blank, as Fortran's list-directed input reads them.
std::vector<Line> numeric_lines(std::string_view text, std::size_t most) {
    std::vector<Line> lines;
    for (int number = 1; !text.empty() && lines.size() < most; ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (trim(line).empty() || trim(line).starts_with('#')) continue;
        lines.push_back({number, {}});
        for (const std::string& word : words(replace_all(std::string(line.substr(0, 1000)), ",", " "))) {
            const auto value = parse_number(replace_all(lower(word), "d", "e"));
            if (!value) break;
            lines.back().values.push_back(*value);
        }
    }
    return lines;
}

void require(const Line& line, std::size_t count, const std::string& source, const std::string& meaning) {
    if (line.values.size() != count) {
        throw InputError(
            fmt::format("{}:{}: expected {} number(s) and found {}", source, line.number, count, line.values.size()),
            "This line gives " + meaning + ", with a decimal point.");
    }
}

std::string table_text(TurbineType type) {
    // Thin a long table by dropping the rows that a straight line replaces best.
    while (type.speed.size() > most_table_rows) {
        const auto loss = [&, rated = type.rated_power()](std::size_t n) {
            const double t = (type.speed[n] - type.speed[n - 1]) / (type.speed[n + 1] - type.speed[n - 1]);
            return (std::abs(std::lerp(type.ct[n - 1], type.ct[n + 1], t) - type.ct[n]) +
                    std::abs(std::lerp(type.power[n - 1], type.power[n + 1], t) - type.power[n]) / rated + 1e-9) *
                   (type.speed[n + 1] - type.speed[n - 1]);
        };
        std::size_t least = 1;
        for (std::size_t n = 2; n + 1 < type.speed.size(); ++n) least = loss(n) < loss(least) ? n : least;
        for (std::vector<double>* values : {&type.speed, &type.power, &type.ct})
            values->erase(values->begin() + static_cast<std::ptrdiff_t>(least));
    }
    // The scheme holds the last C_T beyond cut-out, and divides by the cube of each row's speed.
    std::string text = fmt::format("{}\n{:.2f} {:.2f} {:.4f} {:.4f}\n", type.speed.size(), type.hub_height,
                                   type.diameter, type.standing_ct, type.rated_power() / 1e6);
    for (std::size_t n = 0; n < type.speed.size(); ++n)
        text += fmt::format("{:.5f} {:.5f} {:.2f}\n", std::max(type.speed[n], 1e-3), type.ct[n], type.power[n] / 1e3);
    return text;
}

}  // namespace

bool looks_like_fitch_positions(const std::string& text, const std::string& path) {
    const auto first = numeric_lines(text, 1);
    return !first.empty() && first[0].values.size() == 3 && first[0].values[2] >= 1 &&
           first[0].values[2] == std::floor(first[0].values[2]) && !lower(path).ends_with(".csv");
}

Survey parse_fitch_positions(const std::string& text, const std::string& path) {
    if (contains(std::filesystem::path(path).filename().string(), "-ij")) {
        throw InputError(path + " gives turbines by grid cell, not by position",
                         "Give windturbines.txt, with latitudes and longitudes.");
    }
    Survey survey;
    survey.geographic = true;
    for (const Line& line : numeric_lines(text, 1000000)) {
        require(line, 3, path, "latitude, longitude and the turbine's type number");
        survey.points.push_back({line.values[1], line.values[0]});
        survey.labels.push_back(fmt::format("{:g}", line.values[2]));
    }
    for (const std::string& label : std::set(survey.labels.begin(), survey.labels.end())) {
        const auto table = std::filesystem::path(path).parent_path() / ("wind-turbine-" + label + ".tbl");
        if (!std::filesystem::exists(table)) continue;
        survey.types.push_back(parse_fitch_table(read_text(table.string(), table_limit), table.string()));
        survey.types.back().name = label;
    }
    return survey;
}

TurbineType parse_fitch_table(const std::string& text, const std::string& source) {
    const auto lines = numeric_lines(text, 100000);
    if (lines.size() < 2)
        throw InputError(source + " is not a WRF turbine table",
                         "It opens with the number of rows, then hub height, diameter, standing C_T and rated MW.");
    require(lines[0], 1, source, "the number of rows");
    require(lines[1], 4, source, "hub height, diameter, standing C_T and rated MW");
    if (lines[0].values[0] != static_cast<double>(lines.size() - 2)) {
        throw InputError(fmt::format("{} declares {:g} rows and has {}", source, lines[0].values[0], lines.size() - 2),
                         "Mend the count on its first line.");
    }
    TurbineType type;
    type.hub_height = lines[1].values[0];
    type.diameter = lines[1].values[1];
    type.standing_ct = lines[1].values[2];
    for (std::size_t n = 2; n < lines.size(); ++n) {
        require(lines[n], 3, source, "wind speed, C_T and power in kW");
        type.speed.push_back(lines[n].values[0]);
        type.ct.push_back(lines[n].values[1]);
        type.power.push_back(lines[n].values[2] * 1e3);
    }
    validate(type, source);
    return type;
}

std::vector<std::pair<std::string, std::string>> fitch_files(const Layout& layout) {
    std::string positions;
    for (const Turbine& turbine : layout.turbines) {
        positions += fmt::format("{:.6f} {:.6f} {}\n", turbine.position.y, std::remainder(turbine.position.x, 360),
                                 turbine.type + 1);
    }
    std::vector<std::pair<std::string, std::string>> files{{"windturbines.txt", positions}};
    for (std::size_t n = 0; n < layout.types.size(); ++n)
        files.emplace_back(fmt::format("wind-turbine-{}.tbl", n + 1), table_text(layout.types[n]));
    return files;
}

}  // namespace twoscale
