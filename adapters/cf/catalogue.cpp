#include "adapters/cf/catalogue.hpp"

#include <fmt/format.h>

#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

namespace {

/// Refuses the ways other than a grid in which CF lays out a field (sections 2.8, 5.3 to 5.5, 5.9, 7.6 and 8.2).
void require_grid(Dataset& file, const Variable& wind) {
    const auto refuse = [&](bool applies, Code code, const char* what, const char* remedy) {
        if (applies)
            throw InputError(code, fmt::format("{}: the wind {} is {}", file.path(), printable(wind.name), what),
                             remedy);
    };
    const char* regrid = "Bring it to a grid with rows and columns (cdo remapbil or remapcon).";
    refuse(!file.text(&wind, "aggregated_dimensions").empty(), "aggregated-file", "only a list of other files",
           "Give those files.");
    refuse(!file.text(&wind, "mesh").empty() || !file.text(&wind, "geometry").empty() ||
               file.text(&wind, "CDI_grid_type") == "unstructured",
           "not-a-grid", "on an unstructured mesh", regrid);
    for (const std::string& dimension : wind.dimensions) {
        const Variable* coordinate = file.find(dimension);
        refuse(coordinate != nullptr && !file.text(coordinate, "compress").empty(), "not-a-grid",
               "on a reduced or gathered grid", regrid);
    }
    refuse(!file.text(nullptr, "featureType").empty() && wind.rank() < 4, "not-a-grid",
           "at stations or along tracks, not on a grid", "For the wind at one point, set model: series.");
}

}  // namespace

bool has_unknown_unit(const Dataset& file, const Variable& variable) {
    return file.text(&variable, "units") == "unknown" && !file.text(&variable, "GRIB_stepType").empty();
}

std::string Quantity::name() const {
    return printable(own_name(variable->name));
}

Catalogue::Catalogue(const std::shared_ptr<View>& contents, const CfOptions& options)
    : view(*contents), file(contents), options_(options) {
    find_wind();
    std::vector<std::string> unknown;
    const Variable& wind = *u.variable;
    require_grid(file, wind);
    const std::map<char, std::string*> slots{{'X', &x}, {'Y', &y}, {'Z', &z}, {'T', &time}, {'E', &member}};
    for (std::size_t n = 0; n < wind.rank(); ++n) {
        const char axis = axis_of(wind.dimensions[n]);
        if (axis != 0 && (wind.shape[n] > 1 || slots.at(axis)->empty())) *slots.at(axis) = wind.dimensions[n];
        if (axis == 0 && (wind.shape[n] > 1 || n + 2 >= wind.rank())) unknown.push_back(wind.dimensions[n]);
    }
    // Unmarked dimensions are taken in CF's order.
    for (std::string* slot : {&x, &y, &z}) {
        if (!slot->empty() || unknown.empty()) continue;
        *slot = unknown.back();
        unknown.pop_back();
    }
    const auto length = [&](const std::string& name) -> std::size_t {
        const auto at = std::find(wind.dimensions.begin(), wind.dimensions.end(), name);
        return at == wind.dimensions.end() ? 1 : wind.shape[at - wind.dimensions.begin()];
    };
    nx = length(x);
    ny = length(y);
    nz = length(z);
    records = length(time);
    check_extent(file.path(), nx, ny, nz, records);
    check_wind(unknown);
    const std::string& first = u.standard_name;
    if (polar) {
        v = find("direction", {"wind_from_direction", "wind_to_direction", "wind_direction"}, On::Levels, {"degree"});
    } else if (first == "eastward_wind") {
        v = find("v", {"northward_wind"}, On::Levels, {"m s-1"});
    } else {
        v = find("v", {"y_wind", "grid_northward_wind", "v_wind"}, On::Levels, {"m s-1"});
    }
    if (length(member) > 1 || known(options.member)) choose_member();
}

void Catalogue::check_wind(const std::vector<std::string>& unknown) const {
    const Variable& wind = *u.variable;
    if (nz < 2) {
        throw InputError("one-level",
                         fmt::format("{}: the wind {} has the dimensions ({}), and so only one level", file.path(),
                                     printable(wind.name), printable(join(wind.dimensions))),
                         "The farm layer needs winds on several levels. Add the file of model or pressure levels, or "
                         "merge files of one level each (cdo merge).");
    }
    if (fits(wind, On::Levels)) return;
    throw InputError("unknown-dimension",
                     fmt::format("{}: the wind {} has the dimensions ({}), and {} is not time, level, x, y or member",
                                 file.path(), printable(wind.name), printable(join(wind.dimensions)),
                                 unknown.empty() ? "one" : printable(unknown.front())),
                     "Choose one index of it (ncks -d NAME,0), or give it a coordinate that says what it is.");
}

const Variable* Catalogue::named(const std::string& role, On shape) const {
    const std::string name = options_.variable(role);
    if (name.empty()) return nullptr;
    const Variable* variable = file.find(name);
    if (variable == nullptr)
        throw InputError("absent-variable", fmt::format("{} has no variable {}", file.path(), printable(name)),
                         "Check cf.variables." + role + ", and that the run's files hold it at the winds' times.");
    // Joined files may use one name twice, as ERA5 does for the geopotential of its levels and of the surface.
    for (int copy = 2; !x.empty() && !fits(*variable, shape); ++copy) {
        const Variable* other = file.find(fmt::format("{}#{}", name, copy));
        if (other == nullptr) break;
        variable = other;
    }
    return variable;
}

char Catalogue::axis_of(const std::string& dimension) const {
    const Variable* coordinate = file.find(dimension);
    const auto attribute = [&](const char* name) {
        return coordinate != nullptr ? lower(file.text(coordinate, name)) : "";
    };
    const std::string standard = attribute("standard_name");
    const std::string axis = attribute("axis");
    const std::string name = lower(dimension);
    if (contains(attribute("units"), " since ") || axis == "t" || name == "time") return 'T';
    if (standard == "realization" || one_of(name, {"number", "member", "realization", "ensemble_member", "ens"}))
        return 'E';
    if (axis == "x" || name == "west_east" ||
        one_of(standard, {"longitude", "grid_longitude", "projection_x_coordinate"}) ||
        one_of(name, {"x", "lon", "rlon", "longitude"}))
        return 'X';
    if (axis == "y" || name == "south_north" ||
        one_of(standard, {"latitude", "grid_latitude", "projection_y_coordinate"}) ||
        one_of(name, {"y", "lat", "rlat", "latitude"}))
        return 'Y';
    const bool vertical = one_of(standard, {"height", "altitude", "air_pressure", "model_level_number"}) ||
                          standard.starts_with("atmosphere_") ||
                          one_of(name, {"bottom_top", "height", "level", "lev", "plev"});
    return axis == "z" || vertical || !attribute("positive").empty() ? 'Z' : '\0';
}

/// Takes the wind with the most values, since the winds at 10 m and on levels share a standard name.
void Catalogue::find_wind() {
    const Variable* best = named("u", On::Levels);
    polar = best == nullptr && (best = named("speed", On::Levels)) != nullptr;
    const auto& names = first_wind_names();
    std::pair<double, std::ptrdiff_t> most{best != nullptr ? std::numeric_limits<double>::infinity() : -1, 0};
    std::vector<std::string> fields;
    for (const Variable* variable : file.variables()) {
        const auto name = std::find(names.begin(), names.end(), file.text(variable, "standard_name"));
        std::pair<double, std::ptrdiff_t> merit{1, names.begin() - name};
        for (const std::size_t length : variable->shape) merit.first *= static_cast<double>(length);
        if (variable->rank() > 2) fields.push_back(variable->name);
        if (name == names.end() || merit <= most) continue;
        best = variable;
        most = merit;
        polar = *name == "wind_speed";
    }
    if (best == nullptr) {
        throw InputError(
            "no-winds",
            fmt::format("{} has no winds on levels that their standard_name or name shows. {}", file.path(),
                        fields.empty() ? "It has no fields" : "Its fields are " + printable(join(fields), 200)),
            !file.text(nullptr, "has_groups").empty()
                ? "Only the top group of a file is read. Bring the variables up to it (ncks -G :)."
                : "Add the file of model or pressure levels to the run, or name the winds as cf.variables.u and v, or "
                  "speed and direction. Single levels alone are read from NetCDF, with model: series.");
    }
    u = quantity(*best, {"m s-1"});
}

void Catalogue::choose_member() {
    const Variable* coordinate = file.find(member);
    // A file of one member gives its number as a scalar.
    for (const char* name : {"number", "realization"})
        coordinate = member.empty() && coordinate == nullptr ? file.find(name) : coordinate;
    std::vector<double> numbers = coordinate != nullptr ? file.read_all(*coordinate) : std::vector<double>();
    for (std::size_t n = 0; coordinate == nullptr && n < u.variable->rank(); ++n) {
        while (u.variable->dimensions[n] == member &&
               numbers.size() < std::min<std::size_t>(u.variable->shape[n], 100000))
            numbers.push_back(static_cast<double>(numbers.size()));
    }
    if (numbers.empty()) throw InputError("unused-key", file.path() + " holds no ensemble", "Remove cf.member.");
    member_index_ = std::find(numbers.begin(), numbers.end(), options_.member) - numbers.begin();
    if (member_index_ == numbers.size()) {
        throw InputError("ensemble-member",
                         fmt::format("{} holds {} ensemble member(s), numbered {:g} to {:g}", file.path(),
                                     numbers.size(), numbers.front(), numbers.back()),
                         "Set cf.member to one of them, and give only files that hold it.");
    }
}

bool Catalogue::fits(const Variable& variable, On shape) const {
    if (variable.value_size() == 0 || !one_of(x, variable.dimensions) || !one_of(y, variable.dimensions) ||
        one_of(z, variable.dimensions) != (shape == On::Levels))
        return false;
    for (std::size_t n = 0; n < variable.rank(); ++n) {
        if (variable.shape[n] != 1 && !one_of(variable.dimensions[n], {x, y, z, time, member})) return false;
    }
    return variable.rank() <= most_dimensions;
}

Quantity Catalogue::quantity(const Variable& variable, const std::vector<std::string>& units) const {
    std::string own = file.text(&variable, "units");
    if (own.empty() && units.front() == "1") own = "1";
    if (has_unknown_unit(file, variable))
        own = units.front() + (file.text(&variable, "GRIB_stepType") == "accum" ? " s" : "");
    const auto unit =
        std::find_if(units.begin(), units.end(), [&](const std::string& wanted) { return convertible(own, wanted); });
    const std::string& wanted = unit == units.end() ? units.front() : *unit;
    return {&variable, file.text(&variable, "standard_name"), wanted,
            UnitConversion(own, wanted, file.path() + ": " + printable(variable.name))};
}

Quantity Catalogue::find(const std::string& role, const std::vector<std::string>& standard_names, On shape,
                         const std::vector<std::string>& units) const {
    if (options_.variable(role) == "none") return {};
    if (const Variable* variable = named(role, shape)) {
        if (!fits(*variable, shape)) {
            throw InputError("wrong-dimensions",
                             fmt::format("{}: {} has the dimensions ({}), which do not fit the wind's", file.path(),
                                         variable->name, join(variable->dimensions)),
                             "Check cf.variables." + role + ".");
        }
        return quantity(*variable, units);
    }
    for (const std::string& standard : standard_names) {
        std::vector<std::string> found;
        for (const Variable* variable : file.variables()) {
            if (file.text(variable, "standard_name") == standard && fits(*variable, shape) &&
                (found.empty() || own_name(variable->name) != own_name(found.front()) ||
                 variable->dimensions == file.find(found.front())->dimensions))
                found.push_back(variable->name);
        }
        if (found.size() > 1 && !role.empty())
            throw InputError("ambiguous-variable", fmt::format("{}: {} are all {}", file.path(), join(found), standard),
                             "Name the right one as cf.variables." + role + ".");
        if (!found.empty()) return quantity(*file.find(found.back()), units);
    }
    return {};
}

void Catalogue::ask_about(const std::string& role, const std::vector<std::string>& parts, On shape,
                          const std::vector<std::string>& units) const {
    if (!options_.variable(role).empty()) return;
    for (const Variable* variable : file.variables()) {
        Attributes own = variable->attributes;
        own.texts["long_name"] += variable->name + own.text("standard_name");
        const auto suits = [&](const std::string& unit) { return convertible(own.text("units"), unit); };
        if (!fits(*variable, shape) || !described_with(own, parts) || std::none_of(units.begin(), units.end(), suits))
            continue;
        throw InputError("unnamed-variable",
                         fmt::format("{}: {} may be the {}, but no standard_name or usual name says so", file.path(),
                                     printable(view.label(*variable)), replace_all(role, "_", " ")),
                         fmt::format("Set cf.variables.{} to it, or to none to do without.", role));
    }
}

void Catalogue::read(const Quantity& quantity, std::size_t record, std::span<const Window> windows, int levels,
                     std::span<Field* const> fields) const {
    const Variable& variable = *quantity.variable;
    std::vector<Slab> slabs(windows.size());
    std::vector<std::vector<double>> stored(windows.size());
    struct Walk {
        std::ptrdiff_t first = 0;
        std::array<std::ptrdiff_t, 3> step{};  ///< along i, j and k
    };
    std::vector<Walk> walks(windows.size());
    for (std::size_t n = 0; n < windows.size(); ++n) {
        std::ptrdiff_t stride = 1;
        for (std::size_t axis = variable.rank(); axis-- > 0;) {
            const std::string& name = variable.dimensions[axis];
            slabs[n].start.at(axis) = name == time                ? record
                                      : name == member            ? member_index_
                                      : variable.shape[axis] == 2 ? quantity.side
                                                                  : 0;
            slabs[n].count.at(axis) = 1;
            const auto span = [&](std::size_t which, int first, int count, bool flip) {
                slabs[n].start.at(axis) = flip ? variable.shape[axis] - first - count : first;
                slabs[n].count.at(axis) = count;
                walks[n].step.at(which) = flip ? -stride : stride;
                walks[n].first += flip ? stride * (count - 1) : 0;
                stride *= count;
            };
            if (name == x) span(0, windows[n].i, windows[n].nx, flip_x);
            if (name == y) span(1, windows[n].j, windows[n].ny, flip_y);
            if (name == z) span(2, 0, levels, flip_z);
        }
        stored[n].resize(stride);
        slabs[n].out = stored[n].data();
    }
    file.read(variable, slabs);
    for (std::size_t n = 0; n < windows.size(); ++n) {
        quantity.conversion.apply(stored[n]);
        Field& field = *fields[n];
        field.resize(windows[n].nx, windows[n].ny, one_of(z, variable.dimensions) ? levels : 1);
        const auto& [first, step] = walks[n];
        for (int k = 0; k < field.nz; ++k) {
            for (int j = 0; j < field.ny; ++j) {
                for (int i = 0; i < field.nx; ++i)
                    field(k, j, i) = stored[n][first + i * step[0] + j * step[1] + k * step[2]];
            }
        }
    }
}

Field Catalogue::read(const Quantity& quantity, std::size_t record, const Window& window, int levels) const {
    Field field;
    Field* const target = &field;
    read(quantity, record, {&window, 1}, levels, {&target, 1});
    return field;
}

}  // namespace twoscale
