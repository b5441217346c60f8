#include "tests/support/array_efficiency.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"
#include "coupler/farm/plane.hpp"

namespace twoscale::testing {
namespace {

constexpr std::array obukhov_lengths{-250.0, 1e5, 250.0};
constexpr std::size_t array_sectors = 12;
constexpr std::size_t times_in_bin = 12;  ///< two speeds in each of six directions

/// The series runs through the classes of stability, within each through the directions, and within each the speeds.
double direction_at(std::size_t time) {
    const std::size_t step = time / 2;
    return wrap_degrees(5.0 * static_cast<double>(step) - 12.5);
}

/// A turbine lies on the alpha shape if an empty disc of 2.5 km radius touches it and another.
bool on_alpha_shape(Vec2 turbine, const std::vector<Vec2>& all) {
    constexpr double radius = 2500;
    for (const Vec2 other : all) {
        const Vec2 half = (other - turbine) / 2;
        if (other == turbine || norm(half) > radius) continue;
        for (const double side : {-1.0, 1.0}) {
            const Vec2 centre =
                turbine + half + side * std::sqrt(square(radius / norm(half)) - 1) * Vec2{-half.y, half.x};
            if (std::none_of(all.begin(), all.end(), [&](Vec2 one) { return norm(one - centre) < radius - 1e-3; }))
                return true;
        }
    }
    return false;
}

/// For each time and turbine, the nearest one that lies on the alpha shape and has a clear sector of 45° upwind.
Block<std::size_t> free_stream_turbines(const std::vector<Vec2>& points, std::size_t times) {
    std::vector<std::size_t> edge;
    for (std::size_t n = 0; n < points.size(); ++n) {
        if (on_alpha_shape(points[n], points)) edge.push_back(n);
    }
    Block<std::size_t> nearest(times);
    for (std::size_t time = 0; time < times; ++time) {
        const Vec2 heading = downwind(direction_at(time));
        std::vector<std::size_t> clear = edge;
        std::erase_if(clear, [&](std::size_t n) {
            return std::any_of(points.begin(), points.end(), [&](Vec2 other) {
                return dot(points[n] - other, heading) > std::cos(22.5 * degree) * norm(points[n] - other);
            });
        });
        for (const Vec2 point : points) {
            const auto gaps = collect(clear, [&](std::size_t n) { return norm(points[n] - point); });
            nearest[time].push_back(clear.at(std::min_element(gaps.begin(), gaps.end()) - gaps.begin()));
        }
    }
    return nearest;
}

class MeasuredArray {
public:
    /// `folder` is that of farms72, and `name` the farm's in its register.
    MeasuredArray(const std::string& folder, const std::string& name, const std::vector<std::string>& neighbours) {
        const Sheet all(folder + "/turbines.csv");
        const Scratch scratch;
        const auto rows_of = [&](const std::string& farm) {
            std::vector<std::size_t> rows;
            for (std::size_t n = 0; n < all.rows(); ++n) {
                if (all.text("wind_farm")[n] == farm) rows.push_back(n);
            }
            return rows;
        };
        const auto curves_of = [&](std::size_t row) {
            std::string type = all.text("turbine_type")[row];
            std::ranges::replace_if(
                type, [](char c) { return c == ' ' || c == '/'; }, '_');
            return folder + "/curves/" + type + ".csv";
        };
        const auto entry_of = [&](const std::string& farm) {
            const std::vector<std::size_t> rows = rows_of(farm);
            std::string layout = "lon,lat\n";
            for (const std::size_t n : rows) layout += all.text("longitude")[n] + "," + all.text("latitude")[n] + "\n";
            scratch.write(farm + ".csv", layout);
            return fmt::format(
                "- {{name: {0}, turbines: {0}.csv, turbine: {{curves: '{1}', diameter: {2}, hub_height: {3}}}}}\n",
                farm, curves_of(rows.back()), all.text("rotor_diameter")[rows.back()],
                all.text("hub_height")[rows.back()]);
        };
        std::vector<Vec2> points;
        for (const std::size_t n : rows_of(name))
            points.push_back({std::stod(all.text("longitude")[n]), std::stod(all.text("latitude")[n])});
        const std::size_t row = rows_of(name).back();
        const std::string& hub_height = all.text("hub_height")[row];
        std::string series = fmt::format("time,speed_{0}m,direction_{0}m,obukhov_length\n", std::stod(hub_height));
        for (std::size_t time = 0; time < obukhov_lengths.size() * array_sectors * times_in_bin; ++time)
            series += fmt::format("{},{},{},{}\n", iso_time(1577836800 + 3600 * static_cast<Time>(time)),
                                  time % 2 == 0 ? 8.5 : 9.5, direction_at(time),
                                  obukhov_lengths.at(time / times_in_bin / array_sectors));
        scratch.write("wind.csv", series);
        std::string text =
            "model: series\ncontrol: wind.csv\nseries: {keep_stuck: true}\nturbine_series: true\nfarms:\n" +
            entry_of(name);
        if (!neighbours.empty()) text += "neighbours:\n";
        for (const std::string& neighbour : neighbours) text += entry_of(neighbour);
        scratch.write("case.yaml", text);
        scratch.must("twoscale hindcast case.yaml");
        const Sheet curve(curves_of(row));
        solved_ = read_solved_farm(scratch, power_curve(curve["ws"], curve["power"]));
        const Plane plane(true, points);
        for (Vec2& point : points) point = plane.point_of(point);
        references_ = free_stream_turbines(points, solved_.times.size());
    }

    /// The plain mean over the pairs of a class and a sector that are named. An empty choice stands for all.
    [[nodiscard]] ArrayBin compare(const std::string& name, double measured, double ensemble,
                                   std::optional<std::size_t> stability, std::optional<std::size_t> sector) const {
        const auto modelled = [&](double error) {
            std::vector<double> bins;
            for (std::size_t bin = 0; bin < obukhov_lengths.size() * array_sectors; ++bin) {
                if ((!stability || *stability == bin / array_sectors) && (!sector || *sector == bin % array_sectors))
                    bins.push_back(efficiency(bin, error));
            }
            return mean(bins);
        };
        return {name, measured, ensemble, modelled(0), sector ? IntervalCheck() : solved_.check(modelled, measured)};
    }

private:
    [[nodiscard]] double efficiency(std::size_t bin, double error) const {
        Vec2 sums;
        for (std::size_t time = bin * times_in_bin; time < (bin + 1) * times_in_bin; ++time) {
            const std::vector<double> powers = solved_.powers(time, error);
            for (std::size_t n = 0; n < powers.size(); ++n) sums += {powers[n], powers[references_[time][n]]};
        }
        return 100 * sums.x / sums.y;
    }

    SolvedFarm solved_;
    Block<std::size_t> references_;
};

}  // namespace

std::vector<ArrayCheck> array_checks(const std::string& data, bool with_neighbours) {
    const Sheet sectors(data + "/measured/owa/by_direction.csv");
    const Sheet classes(data + "/measured/owa/by_stability.csv");
    std::vector<ArrayCheck> checks;
    // Each farm's name in those tables and in the register, and its neighbours.
    const std::array<std::tuple<const char*, const char*, std::vector<std::string>>, 3> farms{
        {{"Anholt", "Anholt", {}},
         {"Ormonde", "Ormonde", {"Barrow", "Walney 1", "Walney 2"}},
         {"Rodsand2", "Rodsand II", {"Nysted"}}}};
    for (const auto& [name, registered, neighbours] : farms) {
        const MeasuredArray farm(std::filesystem::absolute(data + "/measured/farms72").string(), registered,
                                 with_neighbours ? neighbours : std::vector<std::string>());
        ArrayCheck& check = checks.emplace_back();
        for (std::size_t n = 0; n < sectors.rows(); ++n) {
            if (sectors.text("farm")[n] == name)
                check.sectors.push_back(farm.compare(sectors.text("direction")[n], sectors["scada_pct"][n],
                                                     sectors["ensemble_pct"][n], {}, check.sectors.size()));
        }
        for (std::size_t n = 0; n < classes.rows(); ++n) {
            if (classes.text("farm")[n] == name)
                check.stabilities.push_back(farm.compare(classes.text("stability")[n], classes["scada_pct"][n],
                                                         classes["ensemble_pct"][n], check.stabilities.size(), {}));
        }
        check.whole = farm.compare(registered, mean(collect(check.sectors, &ArrayBin::measured)),
                                   mean(collect(check.sectors, &ArrayBin::ensemble)), {}, {});
    }
    return checks;
}

std::vector<ArrayBin> all_bins(const std::vector<ArrayCheck>& farms, std::vector<ArrayBin> ArrayCheck::*kind) {
    std::vector<ArrayBin> bins;
    for (const ArrayCheck& farm : farms) append(bins, farm.*kind);
    return bins;
}

}  // namespace twoscale::testing
