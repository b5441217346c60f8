#include "config/keys.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::schema {
namespace {

std::vector<Key> column_keys(ColumnSpec& column) {
    const Spellings quantities = words(
        "time speed direction u v temperature pressure density turbulence_intensity speed_deviation friction_velocity "
        "boundary_layer_height obukhov_length inverse_obukhov_length heat_flux downward_heat_flux roughness "
        "displacement_height frequency availability flag none");
    return {{"name", text(column.name), "Anemo1", "The column's heading, or the variable's name.", required},
            {"holds", choice(column.holds, quantities), "speed",
             "What it is. `u` points east, `v` north and `heat_flux` up; `none` leaves it out.", required},
            {"height", number(column.height, 0, 5000), "80", "Above the surface, m."},
            {"unit", text(column.unit), "knots", "Such as `knots`, `km/h`, `rad`, `degC` or `hPa`."},
            {"good", texts(column.good), "[0, OK]",
             "For a `flag`: the values that mark no fault. `empty` stands for an empty cell."}};
}

std::vector<Key> sector_keys(SectorSpec& sector) {
    return {{"direction", number(sector.direction, 0, 360), "270",
             "Its centre: wind from, degrees. By default the sectors go evenly round from north."},
            {"frequency", number(sector.frequency, 0, 1000), "100",
             "As a share, in percent or per mille. A lone sector needs none."},
            {"A", number(sector.scale, 0.1, 40), "10.5", "Weibull's scale, m/s.", required},
            {"k", number(sector.shape, 0.5, 20), "2.2", "Weibull's shape.", required}};
}

}  // namespace

std::vector<Key> series_keys(PointSpec& series) {
    return {
        {"height", number(series.height, 1, 1000), "100",
         "Of the wind above the surface, m, where the file does not say."},
        {"position", two_numbers(series.position, {90, 360}), "[55.5, 7.8]",
         "The point's `[lat, lon]`, in place of any in the file."},
        {"air_density", number(series.air_density, 0.7, 1.5), "1.24",
         "At hub height, kg/m³, in place of the file's. With neither, 1.225."},
        {"boundary_layer_height", number(series.boundary_layer_height, 50, 4000), "600",
         "In m, in place of the file's. With neither, it follows from the stress and the stability."},
        {"shear", number(series.shear, 0, 0.6), "0.11",
         "The power law's exponent, for a wind at one height. By default the log law is used."},
        {"surface", choice(series.surface, {"auto", "sea", "land"}), "sea",
         "`auto` is the sea unless the files speak of land. `land` takes the roughness from the shear, and "
         "`surface_z0` states it."},
        {"columns", records(series.columns, column_keys), "[{name: Anemo1, holds: speed, height: 80}]",
         "Columns or variables whose names do not say what they are."},
        {"utc_offset", number(series.utc_offset, -14, 14), "1", "Hours by which times with no zone are ahead of UTC."},
        {"date_order", choice(series.date_order, {"auto", "day_first", "month_first", "year_first"}), "day_first",
         "For dates such as 01/02/2020, where no day past the 12th tells, and for years of two digits."},
        {"direction", choice(series.direction, {"auto", "from", "to"}), "to",
         "Whether a direction is where the wind comes from or where it goes."},
        {"direction_offset", number(series.direction_offset, -180, 180), "-2.5",
         "Degrees to add to each direction, as for a vane set to magnetic north."},
        {"keep_stuck", boolean(series.keep_stuck), "true", "Keep a speed or direction that stays the same for hours."},
        {"min_availability", number(series.min_availability, 0, 100), "90",
         "A wind whose column of availability is under this many percent is a gap."}};
}

std::vector<Key> climate_keys(PointSpec& climate) {
    std::vector<Key> keys = series_keys(climate);
    append(keys, {{"sectors", records(climate.sectors, sector_keys),
                   "[{frequency: 40, A: 9, k: 2.1}, {frequency: 60, A: 11, k: 2.3}]",
                   "Weibull sectors, in place of `control`."},
                  {"direction_step", number(climate.direction_step, 1, 360), "10",
                   "Each sector is split into directions no more than this many degrees apart."},
                  {"speed_step", number(climate.speed_step, 0.1, 2), "1", "The same for speeds, m/s."}});
    return keys;
}

}  // namespace twoscale::schema
