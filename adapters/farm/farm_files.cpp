#include "adapters/farm/farm_files.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "adapters/farm/air_density.hpp"
#include "adapters/farm/curves.hpp"
#include "adapters/farm/geojson.hpp"
#include "adapters/farm/position_table.hpp"
#include "adapters/floris/floris.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/wasp/wtg.hpp"
#include "adapters/windio/windio.hpp"
#include "adapters/wrf/fitch_files.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_turbines = 20000;

std::string text_of(const std::string& path, const FileChoices& choices) {
    std::error_code error;
    if (const auto size = fs::file_size(path, error); !error && size > choices.most_bytes())
        refuse_size(path, size, choices.most_bytes());
    return read_text(path, choices.most_bytes());
}

/// What a sheet may hold.
struct SheetKind {
    Table (*read)(const std::string&, const std::string&, const FileChoices&);
    bool (*has_columns)(Table&, const FileChoices&);

    /// Whether it has this kind's columns, and the number of its rows, which is 0 if it makes no table.
    [[nodiscard]] std::pair<bool, std::size_t> look_at(const Layer& sheet, const FileChoices& choices) const {
        try {
            Table table = read(sheet_text(sheet), sheet.name, choices);
            return {has_columns(table, choices), table.rows()};
        } catch (const InputError&) {
            return {false, 0};
        }
    }
};
constexpr SheetKind positions_sheet{read_position_table, has_coordinates};
constexpr SheetKind curves_sheet{read_curve_table, has_curves};

/// The table on the sheet that the user names, or on the only one that could be of this `kind`. The sheet's name and
/// the text of the sheets of notes are added to `free_text`.
Table sheet_of(const std::string& path, const FileChoices& choices, const SheetKind& kind, const SheetKind& other,
               Account& account, std::string& free_text) {
    allow_only({"layer", "select", "exclude", "columns", "units"}, choices, path, "a workbook");
    const std::vector<Layer> sheets = read_gis(path, choices, account);
    Names names;
    std::vector<bool> fit;
    for (const Layer& sheet : sheets) {
        names.push_back(sheet.name);
        const auto [fits, rows] = sheets.size() == 1 ? std::pair(true, std::size_t{0}) : kind.look_at(sheet, choices);
        // Rows of numbers under unknown headings could be meant too.
        fit.push_back(fits || (rows > 1 && !other.look_at(sheet, {}).first));
        if (!fits && sheet.features.size() <= 200) free_text += sheet_text(sheet);
    }
    const Layer& sheet = sheets[choose_layer(names, fit, choices, path, "sheet")];
    account.notes.push_back(fmt::format("sheet {} of {}", quoted_list({sheet.name}), quoted_list(names)));
    free_text += (parse_number(sheet.name) ? "\ndensity " : "\n") + sheet.name + "\n";
    return kind.read(sheet_text(sheet), sheets.size() > 1 ? fmt::format("{}[{}]", path, printable(sheet.name)) : path,
                     choices);
}

/// Whether a text is WRF's list of latitude, longitude and type: the user says so, or it has WRF's name for that file
/// or its tables beside it, and no header of its own.
bool is_fitch_list(const std::string& text, const std::string& path, const FileChoices& choices) {
    if (choices.format != "auto" || !choices.columns.empty()) return choices.format == "fitch";
    const std::string name = lower(fs::path(path).filename().string());
    const bool named = name.starts_with("windturbines") && name.ends_with(".txt");
    const bool tabled = has_fitch_table(text, path);
    if (!named && !tabled) return false;
    try {
        Table table = read_position_table(text, path, choices);
        return !has_coordinates(table, choices) || (tabled && table.name(0).starts_with("lat"));
    } catch (const InputError&) {
        return true;  // WRF also reads rows that form no table.
    }
}

LayoutFile read_any(const std::string& path, const FileChoices& choices, bool boundary, Account& account) {
    const MapReader from_map = boundary ? boundary_on_map : turbines_on_map;
    const auto from_table = boundary ? boundary_in : turbines_in;
    if (is_windio(path)) {
        const Document root = Document::load(path);
        if (boundary) return windio_boundary(root, choices, path);
        return is_floris(root) ? floris_farm(root, choices, path) : windio_farm(root, choices, path);
    }
    if (std::string free_text; is_workbook(path))
        return from_table(sheet_of(path, choices, positions_sheet, curves_sheet, account, free_text), choices);
    if (is_gis(path)) {
        allow_only({"layer", "select", "exclude", "columns", "units"}, choices, path, "a map");
        return from_map(read_gis(path, choices, account), choices, path);
    }
    const std::string text = text_of(path, choices);
    if (trim(text).starts_with("<")) {
        throw InputError("wrong-format",
                         fmt::format("{} is XML or HTML, which opens with \"{}\"", path, printable(trim(text), 60)),
                         "Of those only KML is read, from a file named .kml. Otherwise export a table or GeoJSON.");
    }
    if (trim(text).starts_with('{') || (lower_extension(path).ends_with("json") && contains(text, "{"))) {
        allow_only({"select", "exclude", "columns", "units"}, choices, path, "GeoJSON");
        // JSON takes many times its size to parse, so select does not raise its limit.
        if (text.size() > table_limit) refuse_size(path, text.size(), table_limit);
        return from_map({parse_geojson(text, path)}, choices, path);
    }
    if (boundary || !is_fitch_list(text, path, choices)) {
        allow_only({"format", "select", "exclude", "columns", "units"}, choices, path, "one table");
        return from_table(read_position_table(text, path, choices), choices);
    }
    allow_only({"format"}, choices, path, "WRF's list");
    LayoutFile file = parse_fitch_positions(text, path);
    account.notes.push_back(fmt::format("WRF's list of turbines, with {} table(s) beside it", file.types.size()));
    return file;
}

/// Reads turbines or a boundary, and applies the user's coordinate system.
LayoutFile read_with_crs(const std::string& path, const FileChoices& choices, bool boundary) {
    Account account;
    LayoutFile file = read_any(path, choices, boundary, account);
    account.add(file.account);
    if (!choices.crs.empty()) {
        account.notes.emplace_back("its coordinate system is the one that the case gives it");
        file.system = choices.crs;
    }
    file.account = std::move(account);
    return file;
}

void check_positions(LayoutFile& file, const FileChoices& choices, const std::string& path) {
    if (file.points.empty())
        throw InputError("no-turbines", path + " holds no turbine positions",
                         "Give a row or a point for each turbine.");
    if (file.points.size() > most_turbines && !choices.several_farms) {
        throw InputError(
            "too-large",
            fmt::format("{} holds {} turbines, and the limit for one farm is {}", path, file.points.size(),
                        most_turbines),
            "If it is a register, choose one farm with " + choices.setting("select: {COLUMN: VALUE}") + ".");
    }
    std::map<std::pair<double, double>, std::size_t> seen;
    std::string first;
    for (std::size_t n = 0; n < file.points.size() && !file.cells; ++n) {
        const Vec2 point = file.points[n];
        const auto [earlier, fresh] = seen.emplace(std::pair{point.x, point.y}, n);
        if (fresh || !first.empty()) continue;
        // A register may list a turbine in the place of one that was taken down.
        if (choices.several_farms && !file.service.empty() &&
            file.service[n].within(file.service[earlier->second]).empty())
            continue;
        first = fmt::format("{}: turbine {} stands at ({}, {}), as turbine {} does", path, n + 1, point.x, point.y,
                            earlier->second + 1);
        if (file.fitch_list) continue;
        throw InputError("repeated-position", first,
                         point == Vec2{} ? "A register may write that for no position. Leave such rows out with " +
                                               choices.setting("exclude: {COLUMN: 0}") + ", or remove the repeated row."
                                         : "Remove the repeated row, or give the positions more digits.");
    }
    if (first.empty()) return;
    file.account.warnings.add("repeated-position",
                              fmt::format("{}. The list repeats {} position(s), and each is counted, as WRF does.",
                                          first, file.points.size() - seen.size()));
}

Datasheet datasheet_in(const TurbineRequest& request) {
    const std::string& path = request.path;
    const FileChoices& choices = request.choices;
    const double diameter = value_or(request.diameter, request.listed.diameter);
    if (is_workbook(path)) {
        Account account;
        std::string free_text;
        Datasheet sheet = curves_in(sheet_of(path, choices, curves_sheet, positions_sheet, account, free_text), choices,
                                    diameter, request.air_density);
        sheet.account.add(account);
        sheet.free_text += "\n" + free_text;
        return sheet;
    }
    const std::string text = text_of(path, choices);
    Datasheet sheet;
    if (is_windio(path)) {
        const Document root = Document::load(path);
        sheet = is_floris(root) ? floris_turbine(root, choices, path) : windio_turbine(root, choices, path);
        // A file that holds more than the turbine may also give the site's density.
        sheet.free_text = root.has("rotor_diameter") ? text : sheet.type.name;
    } else if (lower_extension(path) == ".wtg" || trim(text).starts_with('<')) {
        sheet = parse_wtg(text, path, choices);
        sheet.free_text = text;
    } else if (lower_extension(path) == ".tbl") {
        allow_only({}, choices, path, "WRF's table");
        sheet.account.notes.emplace_back("WRF's turbine table");
        sheet.type = parse_fitch_table(text, path, sheet.account);
        sheet.free_text = text;
    } else if (trim(text).starts_with('{')) {
        throw InputError("wrong-format", path + " is JSON, from which no turbine is read",
                         "Give a table, windIO, WAsP's .wtg, or the YAML of FLORIS 3 or 4.");
    } else {
        allow_only({"select", "exclude", "columns", "units"}, choices, path, "one table");
        sheet = curves_in(read_curve_table(text, path, choices), choices, diameter, request.air_density);
    }
    return sheet;
}

void settle_sizes(Datasheet& sheet, const TurbineRequest& request) {
    TurbineType& type = sheet.type;
    if (!(type.diameter > 0)) type.diameter = value_or(request.diameter, request.listed.diameter);
    if (!known(type.diameter))
        throw InputError("no-diameter", request.path + " does not give the turbine's diameter",
                         "Set diameter beside curves in the case file.");
    if (std::abs(type.diameter - request.diameter) > 0.5) {
        throw InputError("diameters-differ",
                         fmt::format("{} gives a diameter of {:g} m and the case file {:g} m", request.path,
                                     type.diameter, request.diameter),
                         "Mend one, or leave diameter out of the case file.");
    }
    // One model of turbine is sold on towers of many heights, so the case's height comes first, then the layout's.
    const bool listed = agrees(request.listed.diameter, type.diameter, diameter_tolerance) || !(type.hub_height > 0);
    const double height = value_or(request.hub_height, listed ? request.listed.hub_height : missing);
    if (known(height) && type.hub_height > 0 && height != type.hub_height)
        sheet.account.notes.push_back(fmt::format("not used: its hub height of {:g} m", type.hub_height));
    type.hub_height = value_or(height, type.hub_height);
    if (type.hub_height > 0) return;
    std::vector<std::string> heights;
    for (const double offered : sheet.hub_heights) heights.push_back(fmt::format("{:g}", offered));
    throw InputError("no-hub-height",
                     heights.empty() ? request.path + " does not give the turbine's hub_height"
                                     : fmt::format("{} offers hub heights of {} m, and nothing says which to use",
                                                   request.path, printable(join(heights))),
                     "Set hub_height beside curves in the case file.");
}

}  // namespace

LayoutFile read_positions(const std::string& path, const FileChoices& choices) {
    LayoutFile file = read_with_crs(path, choices, false);
    check_positions(file, choices, path);
    const bool degrees = file.geographic && within_degrees(file.points.front());
    if (file.own_xy.empty() && !degrees && !file.cells) file.own_xy = file.points;
    return file;
}

LayoutFile read_boundary(const std::string& path, const FileChoices& choices) {
    LayoutFile file = read_with_crs(path, choices, true);
    std::size_t corners = 0;
    for (const Polygon& polygon : file.outline) {
        for (const Ring& ring : polygon) corners += ring.size();
    }
    if (corners > 10 * corner_limit) {
        throw InputError("too-large", path + " has more than a million corners",
                         "Choose one farm's polygon with " + choices.setting("select: {COLUMN: VALUE}") + ".");
    }
    return file;
}

Datasheet read_datasheet(const TurbineRequest& request) {
    const std::string& path = request.path;
    Datasheet sheet = datasheet_in(request);
    settle_sizes(sheet, request);
    if (std::abs(sheet.air_density - request.air_density) > 1e-3) {
        throw InputError(
            "densities-differ",
            fmt::format("{} gives its curves at {:g} kg/m³ and the case file at {:g}", path, sheet.air_density,
                        request.air_density),
            "Leave air_density out: it is the density of the curves, and the site's comes from the model.");
    }
    sheet.air_density = value_or(sheet.air_density, request.air_density);
    const std::string stem = fs::path(path).stem().string();
    if (!known(sheet.air_density)) {
        check_no_other_density(sheet.free_text, path);
        check_no_other_density(stem, path);
    }
    if (sheet.type.name.empty()) sheet.type.name = stem;
    sheet.finish(path);
    return sheet;
}

}  // namespace twoscale
