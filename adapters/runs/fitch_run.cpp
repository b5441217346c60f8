#include "adapters/runs/fitch_run.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/text/decode.hpp"
#include "adapters/text/table.hpp"
#include "adapters/wrf/fitch_files.hpp"
#include "adapters/wrf/namelist.hpp"
#include "adapters/wrf/roughness.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;
using Cell = std::pair<long, long>;

Cell cell_of(Vec2 index) {
    return known(index) ? Cell{std::lround(index.x + 1), std::lround(index.y + 1)} : Cell{-1000000, 0};
}

/// The position at a fractional (i, j), carried on linearly from the nearest cell.
Vec2 position_at(const Grid& grid, Vec2 index) {
    const int i = static_cast<int>(std::clamp(std::round(index.x), 0.0, grid.nx - 2.0));
    const int j = static_cast<int>(std::clamp(std::round(index.y), 0.0, grid.ny - 2.0));
    const Vec2 centre = grid.centre[grid.at(i, j)];
    const auto step = [&](int to_i, int to_j) {
        const Vec2 change = grid.centre[grid.at(to_i, to_j)] - centre;
        return Vec2{grid.geographic ? std::remainder(change.x, 360) : change.x, change.y};
    };
    return centre + (index.x - i) * step(i + 1, j) + (index.y - j) * step(i, j + 1);
}

Vec2 first_cell(const Grid& grid, const std::string& source) {
    if (known(grid.offset)) return grid.offset + Vec2{1, 1};
    throw InputError("cells-need-grid",
                     fmt::format("{} gives turbines by cell, and {} does not say where it lies in the model's domain",
                                 source, grid.source),
                     "Set grid to the run's wrfinput file.");
}

/// A key's value for a domain in the namelist of the run in a folder; missing if there is none, or it has no such key.
double namelist_value(const fs::path& folder, const char* key, std::size_t domain) {
    for (const char* name : {"namelist.output", "namelist.input"}) {
        if (!fs::is_regular_file(folder / name)) continue;
        const std::string path = (folder / name).string();
        const std::vector<double> values = namelist_numbers(read_text(path, table_limit), key, path);
        return domain <= values.size() ? values[domain - 1] : 0;
    }
    return missing;
}

/// Under windfarm_opt = 2 each turbine stands in the wakes of others in its cell, which the output does not show.
void refuse_other_scheme(const fs::path& folder, double option) {
    const bool own_lists = fs::exists(folder / "windturbines-ll.txt") || fs::exists(folder / "windturbines-xy.txt");
    const bool fitch_lists = fs::exists(folder / fitch_position_list) || fs::exists(folder / fitch_cell_list);
    if (option != 2 && (option == 1 || !own_lists || fitch_lists)) return;
    throw InputError(
        "other-farm-scheme",
        fmt::format(
            "the run in {} used windfarm_opt = 2, to judge by its {}. That scheme's thrust depends on wakes within "
            "each cell, which its output does not hold, so M is unknown",
            fs::absolute(folder).lexically_normal().string(), option == 2 ? "namelist" : "turbine list"),
        "Make the farm run with windfarm_opt = 1, or with the farm as roughness.");
}

FitchRun read_list(const fs::path& path, const Grid& grid, Warnings& warnings) {
    const LayoutFile file = parse_fitch_positions(read_text(path.string(), table_limit), path.string(), true);
    warnings.add(file.account.warnings);
    FitchRun run{path.string(), !file.cells, file.cells, {file.types}};
    std::set<std::pair<double, double>> places;
    for (std::size_t n = 0; n < file.points.size(); ++n) {
        const auto type = std::find_if(file.types.begin(), file.types.end(),
                                       [&](const TurbineType& one) { return one.name == file.labels[n]; });
        if (type == file.types.end()) {
            throw InputError(
                "no-fitch-table",
                fmt::format("{0}: turbine {1} is of type {2}, and there is no wind-turbine-{2}.tbl beside it", run.path,
                            n + 1, file.labels[n]),
                "Keep the run's tables with its list.");
        }
        const Vec2 point = file.points[n];
        const Vec2 index =
            run.on_grid.emplace_back(file.cells ? point - first_cell(grid, run.path) : locate(grid, point));
        run.on_map.turbines.push_back(
            {file.cells ? position_at(grid, index) : point, static_cast<int>(type - file.types.begin())});
        places.emplace(point.x, point.y);
    }
    if (!file.cells && places.size() < file.points.size()) {
        warnings.add(
            "repeated-fitch-positions",
            fmt::format("{} repeats {} position(s). WRF puts a turbine there for each line, and so does the thrust "
                        "here.",
                        run.path, file.points.size() - places.size()));
    }
    return run;
}

/// Whether two lists put the same types in the same cells of the grid.
bool alike(const FitchRun& a, const FitchRun& b, const Grid& grid) {
    const auto content = [&](const FitchRun& run) {
        std::multiset<std::pair<Cell, std::string>> turbines;
        for (std::size_t n = 0; n < run.on_grid.size(); ++n) {
            if (grid.holds(run.on_grid[n]))
                turbines.emplace(cell_of(run.on_grid[n]), run.on_map.types[run.on_map.turbines[n].type].name);
        }
        return turbines;
    };
    return content(a) == content(b);
}

/// Whether the tables are those that `couple` writes, with another C_T on purpose: the case's powers, at other speeds.
bool scaled_from(const Layout& listed, const Layout& own) {
    return std::all_of(listed.turbines.begin(), listed.turbines.end(), [&](const Turbine& turbine) {
        const TurbineType& table = listed.types[turbine.type];
        // A maker's speeds are round, while a density may have scaled the case's.
        if (std::abs(std::remainder(table.speed.back(), 0.01)) < 1e-6) return false;
        return std::any_of(own.types.begin(), own.types.end(), [&](const TurbineType& curve) {
            const double ratio = curve.speed.back() / table.speed.back();
            const auto kept = [&](double speed, double power) {
                return std::abs(interpolate(curve.speed, curve.power, ratio * speed) - power) <
                       1e-3 * curve.rated_power();
            };
            return std::abs(ratio - 1) > 1e-4 &&
                   std::equal(table.speed.begin(), table.speed.end(), table.power.begin(), kept);
        });
    });
}

}  // namespace

FitchRun read_fitch_run(const Case& settings, const ModelRuns& runs, const ModelRun& run, Warnings& warnings) {
    // In a twin, the tables that the case names are the farm run's.
    const bool stated = !settings.wrf.fitch_tables.empty() && (run.has_farm || !runs.twin());
    if (!stated && !run.has_farm && !run.info.has_fitch_power) return {};
    const fs::path output = fs::absolute(run.files.front()).parent_path();
    const fs::path folder =
        stated ? fs::path(settings.resolve(settings.wrf.fitch_tables)) : fs::path(run.files.front()).parent_path();
    const auto setting = [&](const char* key, std::size_t domain) {
        const double own = run.info.has_fitch_power ? namelist_value(output, key, domain) : missing;
        return known(own) ? own : namelist_value(folder, key, domain);
    };
    if (run.has_farm)
        refuse_other_scheme(folder.empty() ? "." : folder, setting("windfarm_opt", wrf_domain(runs.grid.source)));

    const bool positions = fs::exists(folder / fitch_position_list);
    const bool cells = fs::exists(folder / fitch_cell_list);
    if (!positions && !cells && !stated) return {};
    if (!positions && !cells) {
        throw InputError("no-fitch-list",
                         fmt::format("{}: wrf.fitch_tables names {}, which holds neither {} nor {}", settings.path,
                                     folder.string(), fitch_position_list, fitch_cell_list),
                         "Give the folder in which the Fitch run's list and tables lie.");
    }
    const double by_cell = positions && cells ? setting("windfarm_ij", 1) : cells ? 1 : 0;
    FitchRun list = read_list(folder / (by_cell == 1 ? fitch_cell_list : fitch_position_list), runs.grid, warnings);
    if (known(by_cell)) return list;
    if (!alike(list, read_list(folder / fitch_cell_list, runs.grid, warnings), runs.grid)) {
        throw InputError("fitch-lists-differ",
                         fmt::format("{} and the {} beside it differ, and nothing says which the run read", list.path,
                                     fitch_cell_list),
                         "Keep the run's namelist.input with them, or remove the list that it did not read.");
    }
    list.by_cell = true;
    return list;
}

bool has_fitch_list(const ModelRuns& runs) {
    const fs::path folder = fs::absolute(runs.farm_run.files.front()).parent_path();
    return (fs::exists(folder / fitch_position_list) || fs::exists(folder / fitch_cell_list)) &&
           namelist_value(folder, "windfarm_opt", wrf_domain(runs.grid.source)) != 0;
}

std::vector<int> owners_of(const FitchRun& run, const ModelRuns& runs) {
    std::vector<int> owners(run.on_grid.size(), no_farm);
    const int farms = static_cast<int>(runs.set.own());
    // First the turbines of each farm and neighbour claim one apiece: in their place, or in their cell if the list
    // gives no more.
    std::multimap<Cell, std::size_t> unclaimed;
    for (std::size_t n = 0; n < owners.size(); ++n) unclaimed.emplace(cell_of(run.on_grid[n]), n);
    const auto claim = [&](Vec2 index, int owner) {
        const auto [first, end] = unclaimed.equal_range(cell_of(index));
        const auto found = std::find_if(first, end, [&](const auto& entry) {
            return !run.by_position || norm(run.on_grid[entry.second] - index) < 0.02;
        });
        if (found == end) return;
        owners[found->second] = owner;
        unclaimed.erase(found);
    };
    for (int farm = 0; farm < farms; ++farm) {
        for (const Turbine& own : runs.set.farms[farm].on_grid.turbines) claim(own.position, farm);
    }
    for (const Farm& neighbour : runs.set.neighbours) {
        for (const Turbine& theirs : neighbour.on_map.turbines) {
            if (const Vec2 index = locate(runs.grid, theirs.position); runs.grid.holds(index)) claim(index, no_farm);
        }
    }
    for (const auto& [cell, n] : unclaimed) {
        for (int farm = 0; farm < farms && owners[n] == no_farm; ++farm) {
            const Layout& layout = runs.set.farms[farm].on_grid;
            const Vec2 index = run.on_grid[n];
            const auto repeats = [&](const Turbine& own) { return norm(own.position - index) < 0.02; };
            if (encloses(layout.outline, index) || std::any_of(layout.turbines.begin(), layout.turbines.end(), repeats))
                owners[n] = farm;
        }
    }
    return owners;
}

Layout in_shared_cells(const Layout& all, const Layout& own) {
    std::map<Cell, int> others;
    for (const Turbine& turbine : own.turbines) --others[cell_of(turbine.position)];
    for (const Turbine& turbine : all.turbines) {
        if (const auto cell = others.find(cell_of(turbine.position)); cell != others.end()) ++cell->second;
    }
    std::erase_if(others, [](const auto& cell) { return cell.second <= 0; });
    if (others.empty()) return {};
    Layout shared{all.types};
    std::copy_if(all.turbines.begin(), all.turbines.end(), std::back_inserter(shared.turbines),
                 [&](const Turbine& turbine) { return others.contains(cell_of(turbine.position)); });
    return shared;
}

void compare_with_case(const Layout& listed, const Farm& farm, const std::string& path, Warnings& warnings) {
    const Layout& own = farm.on_grid;
    if (listed.turbines.size() != own.turbines.size()) {
        warnings.add(
            "fitch-count-differs",
            fmt::format("{} has {} turbines in farm \"{}\", whose layout has {}. M and ζ come from the list, and "
                        "are wrong unless it is the one that the run read.",
                        path, listed.turbines.size(), farm.name, own.turbines.size()));
    }
    const auto warn = [&](const std::string& difference) {
        warnings.add(
            "fitch-tables-differ",
            fmt::format(
                "The tables beside {} give farm \"{}\" {}. The thrust, M and ζ come from them, and POWER does not show "
                "whether they are the run's own: make sure of that.",
                path, farm.name, difference));
    };
    if (std::abs(listed.diameter() / own.diameter() - 1) > 0.01)
        return warn(fmt::format("a diameter of {:.0f} m, and the case {:.0f} m", listed.diameter(), own.diameter()));
    if (std::abs(listed.hub_height() - own.hub_height()) > 1)
        return warn(
            fmt::format("a hub height of {:.0f} m, and the case {:.0f} m", listed.hub_height(), own.hub_height()));
    if (scaled_from(listed, own)) return;
    const auto ct_of = [](const Layout& layout, double speed) {
        return mean(collect(layout.turbines, [&](const Turbine& one) { return layout.types[one.type].ct_at(speed); }));
    };
    const auto gap = [&](double speed) { return std::round(100 * std::abs(ct_of(listed, speed) - ct_of(own, speed))); };
    const std::array speeds{5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0};
    const double worst =
        *std::max_element(speeds.begin(), speeds.end(), [&](double a, double b) { return gap(a) < gap(b); });
    if (gap(worst) > 2)
        warn(fmt::format("a C_T of {:.2f} at {:g} m/s, and the case {:.2f}", ct_of(listed, worst), worst,
                         ct_of(own, worst)));
}

void place_cells(LayoutFile& file, const Grid& grid, const std::string& source) {
    std::map<Cell, std::vector<Vec2*>> cells;
    for (Vec2& point : file.points) cells[cell_of(point)].push_back(&point);
    for (const auto& [cell, points] : cells) {
        const int count = static_cast<int>(points.size());
        const int columns = static_cast<int>(std::ceil(std::sqrt(count)));
        const int rows = (count + columns - 1) / columns;
        for (int n = 0; n < count; ++n) {
            const int row = n / columns;
            const Vec2 within{(n % columns + 0.5) / std::min(columns, count - row * columns) - 0.5,
                              (row + 0.5) / rows - 0.5};
            *points[n] = position_at(grid, *points[n] - first_cell(grid, source) + within);
        }
    }
    file.cells = false;
    file.geographic = grid.geographic;
    file.account.notes.emplace_back("Positions are cells of the model's domain, counted from 1.");
    if (cells.size() < file.points.size()) {
        file.account.warnings.add(
            "shared-cells", source +
                                " gives only each turbine's cell, so those that share one are spread evenly over it. "
                                "The wake model and the default boundary need their true positions.");
    }
}

}  // namespace twoscale
