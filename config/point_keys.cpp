#include "config/point_keys.hpp"

namespace twoscale {
namespace {

std::vector<Key> column_keys(ColumnSpec& column) {
    return {required(text_key("name", column.name, "The column's heading, or the variable's name.")),
            required(choice_key("holds", column.holds,
                                {"time",
                                 "speed",
                                 "direction",
                                 "u",
                                 "v",
                                 "temperature",
                                 "pressure",
                                 "density",
                                 "turbulence_intensity",
                                 "speed_deviation",
                                 "friction_velocity",
                                 "boundary_layer_height",
                                 "obukhov_length",
                                 "inverse_obukhov_length",
                                 "heat_flux",
                                 "downward_heat_flux",
                                 "roughness",
                                 "displacement_height",
                                 "frequency",
                                 "availability",
                                 "flag",
                                 "none"},
                                "What it is. `u` points east, `v` north and `heat_flux` up; `none` leaves it out.")),
            number_key("height", column.height, 0, 5000, "Above the surface, m."),
            text_key("unit", column.unit, "Such as `knots`, `km/h`, `rad`, `degC` or `hPa`."),
            list_key("good", column.good,
                     "For a `flag`: the values that mark no fault. `empty` stands for an empty cell.")};
}

std::vector<Key> sector_keys(SectorSpec& sector) {
    return {number_key("direction", sector.direction, 0, 360,
                       "Its centre: wind from, degrees. By default the sectors go evenly round from north."),
            number_key("frequency", sector.frequency, 0, 1000,
                       "As a share, in percent or per mille. A lone sector needs none."),
            required(number_key("A", sector.scale, 0.1, 40, "Weibull's scale, m/s.")),
            required(number_key("k", sector.shape, 0.5, 20, "Weibull's shape."))};
}

std::vector<Key> point_keys(PointSpec& point) {
    return {
        number_key("height", point.height, 1, 1000, "Of the wind above the surface, m, where the file does not say."),
        pair_key("position", point.position, {90, 360}, "The point's `[lat, lon]`, in place of any in the file."),
        number_key("air_density", point.air_density, 0.7, 1.5,
                   "At hub height, kg/m³, in place of the file's. With neither, 1.225."),
        number_key("boundary_layer_height", point.boundary_layer_height, 50, 4000,
                   "In m, in place of the file's. With neither, it follows from the stress and the stability."),
        number_key("shear", point.shear, 0, 0.6,
                   "The power law's exponent, for a wind at one height. By default the log law is used.")};
}

}  // namespace

std::vector<Key> series_keys(PointSpec& series) {
    std::vector<Key> keys = point_keys(series);
    keys.insert(
        keys.end(),
        {choice_key("surface", series.surface, {"auto", "sea", "land"},
                    "`auto` is the sea unless the files speak of land. `land` takes the roughness from the shear, and "
                    "`surface_z0` states it."),
         records_key("columns", series.columns, column_keys,
                     "Columns or variables whose names do not say what they are."),
         number_key("utc_offset", series.utc_offset, -14, 14, "Hours by which times with no zone are ahead of UTC."),
         choice_key("date_order", series.date_order, {"auto", "day_first", "month_first", "year_first"},
                    "For dates such as 01/02/2020, where no day past the 12th tells, and for years of two digits."),
         choice_key("direction", series.direction, {"auto", "from", "to"},
                    "Whether a direction is where the wind comes from or where it goes."),
         number_key("direction_offset", series.direction_offset, -180, 180,
                    "Degrees to add to each direction, as for a vane set to magnetic north."),
         switch_key("keep_stuck", series.keep_stuck, "Keep a speed or direction that stays the same for hours."),
         number_key("min_availability", series.min_availability, 0, 100,
                    "A wind whose column of availability is under this many percent is a gap.")});
    return keys;
}

std::vector<Key> climate_keys(PointSpec& climate) {
    std::vector<Key> keys = series_keys(climate);
    keys.insert(keys.end(),
                {records_key("sectors", climate.sectors, sector_keys, "Weibull sectors, in place of `control`."),
                 number_key("direction_step", climate.direction_step, 1, 360,
                            "Each sector is split into directions no more than this many degrees apart."),
                 number_key("speed_step", climate.speed_step, 0.1, 2, "The same for speeds, m/s.")});
    return keys;
}

}  // namespace twoscale
