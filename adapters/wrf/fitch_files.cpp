#include "adapters/wrf/fitch_files.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/files/files.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/wrf/list_input.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_table_rows = 100;  ///< that WRF has room for

bool whole(double value) {
    return value == std::floor(value) && std::abs(value) < 1e9;
}

std::filesystem::path table_beside(const std::string& list, const std::string& type) {
    return std::filesystem::path(list).parent_path() / ("wind-turbine-" + type + ".tbl");
}

void warn_of_comments(const std::vector<int>& lines, const std::string& path, Account& account) {
    if (lines.empty()) return;
    account.warnings.add("commented-rows",
                         fmt::format("{}:{}: {} line(s) that open with # were left out, where WRF would stop. "
                                     "Delete them, or the # if they should count.",
                                     path, lines.front(), lines.size()));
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

bool has_fitch_table(const std::string& text, const std::string& path) {
    const std::vector<double> first = ListInput(text, path).peek();
    std::error_code ignored;
    return first.size() == 3 && whole(first[2]) && !lower(path).ends_with(".csv") &&
           std::filesystem::exists(table_beside(path, fmt::format("{:.0f}", first[2])), ignored);
}

LayoutFile parse_fitch_positions(const std::string& text, const std::string& path, bool of_run) {
    const std::string name = std::filesystem::path(path).filename().string();
    if (name == "windturbines-xy.txt")
        throw InputError("fitch-list-in-metres", path + " is in metres, and WRF's Fitch scheme does not read it",
                         "Read it as a table, with turbines: {file: ..., columns: {x: 1, y: 2, farm: 3, type: 4}}, and "
                         "list its .tbl files under turbine_types.");
    const bool cells = contains(name, "-ij");
    // The lists of windfarm_opt = 2 have a farm's number before the type.
    const bool numbered = name == "windturbines-ll.txt";
    const std::string meaning = std::string(cells ? "the cell's i and j" : "latitude, longitude") +
                                (numbered ? ", the farm's number" : "") + " and the N of wind-turbine-N.tbl";
    LayoutFile file{.geographic = !cells, .fitch_list = true, .cells = cells};
    std::set<double> farms;
    ListInput input(text, path);
    while (!input.ended()) {
        const std::string where = input.where();
        const std::vector<double> row = input.read(numbered ? 4 : 3, meaning);
        const bool placed = cells ? whole(row[0]) && whole(row[1]) : within_degrees({row[1], row[0]});
        if (!placed || !whole(row.back()) || file.points.size() == 1000000)
            throw InputError(
                "bad-fitch-row", where + ": this is not " + meaning,
                "Degrees belong in windturbines.txt and cells in windturbines-ij.txt, up to a million lines.");
        if (numbered) farms.insert(row[2]);
        file.points.push_back(cells ? Vec2{row[0], row[1]} : Vec2{row[1], row[0]});
        file.labels.push_back(fmt::format("{:.0f}", row.back()));
    }
    if (farms.size() > 1)
        file.account.warnings.add(
            "several-farms",
            path + " numbers several farms, which are taken as one. To part them, give each a list of its own.");
    warn_of_comments(input.comments, path, file.account);
    for (const std::string& label : std::set(file.labels.begin(), file.labels.end())) {
        const auto table = table_beside(path, label);
        if (!std::filesystem::exists(table)) continue;
        file.types.push_back(
            parse_fitch_table(read_text(table.string(), megabyte), table.string(), file.account, of_run));
        file.types.back().name = label;
    }
    file.account.notes.push_back(fmt::format("WRF's list of turbines, with {} table(s) beside it", file.types.size()));
    return file;
}

TurbineType parse_fitch_table(const std::string& text, const std::string& source, Account& account, bool of_run) {
    ListInput input(text, source);
    const double rows = input.read(1, "the number of rows").front();
    const std::vector<double> sizes = input.read(4, "hub height, diameter, standing C_T and rated MW");
    TurbineType type{.diameter = sizes[1], .hub_height = sizes[0], .standing_ct = sizes[2]};
    while (static_cast<double>(type.speed.size()) < rows) {
        const std::vector<double> row =
            input.read(3, "wind speed, C_T and power in kW, for as many rows as the first line says");
        // WRF takes a repeated speed as a step in the curves.
        type.speed.push_back(!type.speed.empty() && row[0] == type.speed.back() ? row[0] + 1e-5 : row[0]);
        type.ct.push_back(row[1]);
        type.power.push_back(row[2] * 1e3);
    }
    warn_of_comments(input.comments, source, account);
    if (input.peek().size() >= 3)
        account.warnings.add("extra-lines",
                             fmt::format("{}: more rows follow the {:g} that the table declares, and WRF does not "
                                         "read them. If they should count, mend the first line.",
                                         input.where(), rows));
    const bool usable = type.speed.size() > 1 && std::ranges::is_sorted(type.speed) && type.diameter > 0 &&
                        type.hub_height >= type.diameter / 2;
    if (!of_run || !usable) validate(type, source);
    return type;
}

std::string fitch_cell_text(const Layout& layout) {
    std::string text;
    for (const Turbine& turbine : layout.turbines) {
        text += fmt::format("{} {} {}\n", std::lround(turbine.position.x + 1), std::lround(turbine.position.y + 1),
                            turbine.type + 1);
    }
    return text;
}

std::vector<std::pair<std::string, std::string>> fitch_files(const Layout& layout) {
    if (layout.types.size() > most_table_rows) {
        throw InputError("too-many-fitch-tables",
                         fmt::format("the next Fitch run would need {} turbine tables, and WRF has room for 100",
                                     layout.types.size()),
                         "Join farms that have the same turbine, or represent some as roughness.");
    }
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
