#include "tests/validation/farm_records.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "coupler/budget/drag.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plane.hpp"
#include "tests/support/scratch.hpp"
#include "tests/validation/turbopark.hpp"

namespace twoscale::testing {
namespace {

using Rows = std::vector<std::size_t>;

class Register {
public:
    explicit Register(const std::string& folder)
        : folder_(folder), sheet_(folder + "/turbines.csv"), lat_(sheet_["latitude"]), lon_(sheet_["longitude"]) {}

    [[nodiscard]] Rows turbines_of(const std::string& farm) const {
        Rows rows;
        for (std::size_t n = 0; n < sheet_.rows(); ++n) {
            if (cell("farm72", n) == farm) rows.push_back(n);
        }
        return rows;
    }

    /// The other turbines within 30 km of one of these, by farm. Those built after 2020 go under no name.
    [[nodiscard]] std::map<std::string, Rows> neighbours_of(const Rows& own) const {
        std::map<std::string, Rows> farms;
        for (std::size_t n = 0; n < sheet_.rows(); ++n) {
            const auto near = [&](std::size_t other) {
                return 6371 * degree *
                           std::hypot(lat_[n] - lat_[other], (lon_[n] - lon_[other]) * std::cos(lat_[n] * degree)) <=
                       30;
            };
            const std::string& farm = cell("farm72", n).empty() ? cell("wind_farm", n) : cell("farm72", n);
            // Two of Robin Rigg's were taken down, and have no `farm72`.
            if (farm == cell("farm72", own.front()) || farm == "Robin Rigg West") continue;
            if (std::any_of(own.begin(), own.end(), near))
                farms[cell("commissioning_date", n) < "2021" ? farm : ""].push_back(n);
        }
        return farms;
    }

    /// Writes a layout, and returns its entry for the case.
    [[nodiscard]] std::string entry(const Scratch& scratch, const std::string& name, const Rows& rows) const {
        std::string layout = "name,lat,lon,type,diameter,hub_height\n";
        std::set<std::string> types;
        for (const std::size_t n : rows) {
            types.insert(cell("turbine_type", n));
            layout += join({cell("id", n), cell("latitude", n), cell("longitude", n), cell("turbine_type", n),
                            cell("rotor_diameter", n), cell("hub_height", n)},
                           ",") +
                      "\n";
        }
        std::string text = fmt::format("- name: '{}'\n  turbines: '{}'\n  turbine_types:\n", name,
                                       scratch.write(fmt::format("{}.csv", rows.front()), layout));
        for (const std::string& type : types) {
            text += fmt::format("  - {{name: '{}', curves: '{}'}}\n", type, curves_of(type));
        }
        return text;
    }

    /// In metres east and north.
    [[nodiscard]] Layout layout_of(const Rows& rows) const {
        const Plane plane(true, {{lon_[rows.front()], lat_[rows.front()]}});
        Layout layout;
        std::map<std::string, int> numbers;
        for (const std::size_t n : rows) {
            const std::string name = join({cell("turbine_type", n), cell("rotor_diameter", n), cell("hub_height", n)});
            if (numbers.emplace(name, layout.types.size()).second) {
                const Sheet curves(curves_of(cell("turbine_type", n)));
                layout.types.push_back({name, std::stod(cell("rotor_diameter", n)), std::stod(cell("hub_height", n)),
                                        curves["ws"], collect(curves["power"], [](double kw) { return 1000 * kw; }),
                                        curves["ct"]});
            }
            layout.turbines.push_back({plane.point_of({lon_[n], lat_[n]}), numbers.at(name)});
        }
        return layout;
    }

private:
    [[nodiscard]] std::string curves_of(const std::string& type) const {
        return fmt::format("{}/curves/{}.csv", folder_, replace_all(replace_all(type, " ", "_"), "/", "_"));
    }
    [[nodiscard]] const std::string& cell(const char* column, std::size_t row) const {
        return sheet_.text(column)[row];
    }

    std::string folder_;
    Sheet sheet_;
    std::vector<double> lat_;
    std::vector<double> lon_;
};

/// The atlas's sectors at 100 m: direction, and frequency in percent.
std::vector<Vec2> rose_of(const Sheet& atlas, const std::string& farm) {
    std::vector<Vec2> rose;
    for (std::size_t n = 0; n < atlas.rows(); ++n) {
        if (atlas.text("name")[n] == farm && atlas.text("height_m")[n] == "100")
            rose.push_back({std::stod(atlas.text("sector_deg")[n]), std::stod(atlas.text("frequency_pct")[n])});
    }
    return rose;
}

/// One Weibull distribution on a rose.
std::string climate_text(const std::vector<Vec2>& rose, double scale, double shape, int direction_step) {
    std::string text = fmt::format(
        "model: climate\nclimate:\n  height: 100\n  boundary_layer_height: 500\n  direction_step: {}\n  speed_step: 2\n"
        "  sectors:\n",
        direction_step);
    for (const Vec2 sector : rose)
        text += fmt::format("  - {{direction: {}, frequency: {}, A: {}, k: {}}}\n", sector.x, sector.y, scale, shape);
    return text;
}

/// The neutral log law over Charnock's sea, from a speed at 100 m.
double speed_at_hub(double speed, double height) {
    double z0 = 2e-4;
    for (int pass = 0; pass < 6; ++pass) z0 = sea_roughness(von_karman * speed / std::log(100 / z0));
    return speed * std::log(height / z0) / std::log(100 / z0);
}

/// TurbOPark's mean power of a layout's first `count` turbines in such a climate, with `parts` directions to a sector.
double peer_power(const Layout& layout, std::size_t count, const std::vector<Vec2>& rose, Vec2 weibull, int parts) {
    const auto beyond = [&](double speed) { return std::exp(-std::pow(speed / weibull.x, weibull.y)); };
    const double all = mean(collect(rose, &Vec2::y)) * static_cast<double>(rose.size());
    double power = 0;
    for (int speed = 1; speed < 28; speed += 2) {
        const auto winds =
            collect(layout.types, [&](const TurbineType& type) { return speed_at_hub(speed, type.hub_height); });
        for (const Vec2 sector : rose) {
            for (int part = 0; part < parts; ++part) {
                power += (beyond(speed - 1) - beyond(speed + 1)) * sector.y / all / parts *
                         turbopark_power(layout, count, sector.x + 30 * ((part + 0.5) / parts - 0.5), winds);
            }
        }
    }
    return power;
}

}  // namespace

std::vector<FarmRecord> farm_records(const std::string& data, const std::string& model) {
    const std::string folder = std::filesystem::absolute(data + "/measured/farms72").string();
    const Sheet farms(folder + "/farms.csv");
    const Sheet atlas(folder + "/wind_climate_gwa.csv");
    const Register all(folder);
    // Only the wake model sees rows of turbines, which coarse directions would hit or miss by chance.
    const int direction_step = model == "wake" ? 5 : 15;
    std::vector<FarmRecord> records;
    for (std::size_t n = 0; n < farms.rows(); ++n) {
        const std::string& name = farms.text("name")[n];
        const Rows own = all.turbines_of(name);
        if (own.empty() || farms["subindex"][n] > 0) continue;
        FarmRecord& record = records.emplace_back(FarmRecord{name, farms.text("country")[n], farms["years_total"][n],
                                                             farms["cf_measured_pct"][n], farms["cf_model_SLS_pct"][n],
                                                             static_cast<int>(own.size())});
        const Scratch scratch;
        std::string neighbours;
        for (const auto& [other, rows] : all.neighbours_of(own)) {
            (other.empty() ? record.later_neighbours : record.neighbours) += static_cast<int>(rows.size());
            if (!other.empty()) neighbours += all.entry(scratch, other, rows);
        }
        scratch.write("case.yaml", climate_text(rose_of(atlas, name), farms["weibull_A_100m"][n], farms["weibull_k"][n],
                                                direction_step) +
                                       "internal: {model: " + model + "}\nfarms:\n" + all.entry(scratch, name, own) +
                                       (neighbours.empty() ? "" : "neighbours:\n" + neighbours));
        scratch.must("twoscale hindcast case.yaml");
        const auto summary = nlohmann::json::parse(scratch.read("out/summary.json")).at("farms").at(0);
        const auto& year = summary.at("yearly");
        record.years_alone = farms["years_isolated"][n];
        record.capacity = farms["capacity_MW"][n];
        record.curves_capacity = summary.at("rated_power_MW");
        record.net = 100 * year.at("capacity_factor").get<double>();
        const double scale = record.net / year.at("net_MWh").get<double>();
        record.gross = scale * year.at("gross_MWh").get<double>();
        record.alone = scale * year.at("net_alone_MWh").get<double>();
        fmt::print(stderr, "{}, {}: {:.2f}% gross, {:.2f}% alone, {:.2f}% net\n", name, model, record.gross,
                   record.alone, record.net);
    }
    return records;
}

void add_turbopark(const std::string& data, std::vector<FarmRecord>& records) {
    const std::string folder = data + "/measured/farms72";
    const Sheet farms(folder + "/farms.csv");
    const Sheet atlas(folder + "/wind_climate_gwa.csv");
    const Register all(folder);
    for (FarmRecord& record : records) {
        const std::vector<std::string>& names = farms.text("name");
        const std::size_t n = std::find(names.begin(), names.end(), record.name) - names.begin();
        const Rows own = all.turbines_of(record.name);
        Rows rows = own;
        for (const auto& [other, theirs] : all.neighbours_of(own)) {
            if (!other.empty()) rows.insert(rows.end(), theirs.begin(), theirs.end());
        }
        const Layout alone = all.layout_of(own);
        const Layout together = all.layout_of(rows);
        const auto capacity_factor = [&](const Layout& layout, int parts) {
            return 100 / alone.rated_power() *
                   peer_power(layout, own.size(), rose_of(atlas, record.name),
                              {farms["weibull_A_100m"][n], farms["weibull_k"][n]}, parts);
        };
        record.peer_alone = capacity_factor(alone, 6);
        record.peer = capacity_factor(together, 6);
        record.peer_by_30 = capacity_factor(together, 1);
        record.peer_by_10 = capacity_factor(together, 3);
    }
}

}  // namespace twoscale::testing
