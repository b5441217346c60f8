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
#include "coupler/core/text.hpp"
#include "coupler/farm/contact.hpp"

namespace twoscale {
namespace {

std::string text_of(const FarmFile& file) {
    std::error_code error;
    if (const auto size = std::filesystem::file_size(file.path, error); !error)
        file.limit_bytes(size, file.choices.most_bytes());
    return read_text(file.path, file.choices.most_bytes());
}

/// Whether a text is a table under one of the `headers`, and the number of its rows, which is 0 if it is no table.
std::pair<bool, std::size_t> look_at(const std::string& text, const Headers& headers, FarmFile file) {
    try {
        const Columns columns(text, headers, file);
        return {columns.offers(headers), columns.table.rows()};
    } catch (const InputError&) {
        return {false, 0};
    }
}

/// The text of the sheet that the user names, or of the only one that could hold the `curves` or else the positions.
/// The sheet's name and the text of the sheets of notes are added to `free_text`.
std::string sheet_of(FarmFile& file, bool curves, std::string& free_text) {
    Names names;
    Names texts;
    std::vector<bool> fit;
    for (const Layer& sheet : read_gis(file)) {
        names.push_back(sheet.name);
        const std::string& text = texts.emplace_back(sheet_text(sheet));
        const auto [fits, rows] = look_at(text, curves ? curve_headers() : position_headers(text), file);
        // Rows of numbers under unknown headings could be meant too.
        fit.push_back(fits ||
                      (rows > 1 && !look_at(text, curves ? position_headers(text) : curve_headers(), {}).first));
        if (!fits && sheet.features.size() <= 200) free_text += text;
    }
    const std::size_t n = file.choose_layer(names, names.size() == 1 ? std::vector{true} : fit, "sheet");
    free_text += (parse_number(names[n]) ? "\ndensity " : "\n") + names[n] + "\n";
    if (names.size() > 1) file.path += "[" + printable(names[n]) + "]";
    return texts[n];
}

/// Whether a text is WRF's list of latitude, longitude and type: the user says so, or it has WRF's name for that file
/// or its tables beside it, and no header of its own.
bool is_fitch_list(const std::string& text, FarmFile& file) {
    file.used_keys.insert("format");
    if (file.choices.format != "auto" || !file.choices.columns.empty()) return file.choices.format == "fitch";
    const std::string name = lower(std::filesystem::path(file.path).filename().string());
    const bool tabled = has_fitch_table(text, file.path);
    if (!tabled && !(name.starts_with("windturbines") && name.ends_with(".txt"))) return false;
    const Headers headers = position_headers(text);
    return !look_at(text, headers, file).first ||
           (tabled && Columns(text, headers, file).table.name(0).starts_with("lat"));
}

LayoutFile layout_in(FarmFile& file, bool boundary) {
    if (is_windio(file.path)) {
        const Document root = Document::load(file.path);
        if (boundary) return windio_boundary(root, file);
        return is_floris(root) ? floris_farm(root, file) : windio_farm(root, file);
    }
    if (std::string free_text; is_workbook(file.path))
        return read_table(sheet_of(file, false, free_text), file, boundary);
    if (is_gis(file.path)) return read_map(read_gis(file), file, boundary);
    const std::string text = text_of(file);
    if (trim(text).starts_with('<'))
        file.refuse("wrong-format", "it is XML or HTML", "Export a table, GeoJSON, or KML in a file named .kml.");
    if (trim(text).starts_with('{') || (lower_extension(file.path).ends_with("json") && contains(text, "{")))
        return read_geojson(text, file, boundary);
    if (boundary || !is_fitch_list(text, file)) return read_table(text, file, boundary);
    LayoutFile list = parse_fitch_positions(text, file.path);
    file.account = list.account;
    return list;
}

LayoutFile read_layout_file(FarmFile file, bool boundary) {
    LayoutFile layout = layout_in(file, boundary);
    file.check_keys_used();
    if (!file.choices.crs.empty()) {
        file.note("its coordinate system is the one that the case gives it");
        layout.system = file.choices.crs;
    }
    layout.account = file.account;
    return layout;
}

void check_repeats(LayoutFile& layout, const FarmFile& file) {
    std::map<std::pair<double, double>, std::vector<std::size_t>> seen;
    for (std::size_t n = 0; n < layout.points.size(); ++n) {
        const Vec2 point = layout.points[n];
        std::vector<std::size_t>& here = seen[{point.x, point.y}];
        here.push_back(n);
        // A turbine may stand in the place of one that was taken down.
        const std::size_t first = *std::ranges::find_if(
            here, [&](std::size_t other) { return other == n || coincide(layout.service[n], layout.service[other]); });
        if (first == n) continue;
        const std::string found =
            fmt::format("turbines {} and {} both stand at ({}, {})", first + 1, n + 1, point.x, point.y);
        if (layout.fitch_list)
            return layout.account.warnings.add("repeated-position",
                                               file.path + ": " + found + ". Each line counts, as in WRF.");
        file.refuse(
            "repeated-position", found,
            "Remove one, or give the positions more digits. Leave out a register's rows with no position by exclude.");
    }
}

Datasheet datasheet_in(FarmFile& file, double diameter, double air_density) {
    if (std::string free_text; is_workbook(file.path)) {
        Datasheet sheet = read_curves(sheet_of(file, true, free_text), file, diameter, air_density);
        sheet.free_text += "\n" + free_text;
        return sheet;
    }
    const std::string text = text_of(file);
    if (is_windio(file.path)) {
        const Document root = Document::load(file.path);
        Datasheet sheet = is_floris(root) ? floris_turbine(root, file) : windio_turbine(root, file);
        // A file that holds more than the turbine may also give the site's density.
        sheet.free_text = root.has("rotor_diameter") ? text : sheet.type.name;
        return sheet;
    }
    if (lower_extension(file.path) == ".wtg" || trim(text).starts_with('<')) return parse_wtg(text, file);
    if (lower_extension(file.path) == ".tbl") {
        file.note("WRF's turbine table");
        return {.type = parse_fitch_table(text, file.path, file.account), .free_text = text};
    }
    if (trim(text).starts_with('{'))
        file.refuse("wrong-format", "it is JSON", "Give a table, windIO, WAsP's .wtg, or the YAML of FLORIS 3 or 4.");
    return read_curves(text, file, diameter, air_density);
}

void settle_sizes(TurbineType& type, const TurbineRequest& request, FarmFile& file) {
    if (!(type.diameter > 0)) type.diameter = value_or(request.diameter, request.listed.diameter);
    if (!known(type.diameter)) file.refuse("no-diameter", "it gives no rotor diameter", "Set diameter beside curves.");
    if (std::abs(type.diameter - request.diameter) > 0.5)
        file.refuse("diameters-differ",
                    fmt::format("its diameter is {:g} m and the case's {:g} m", type.diameter, request.diameter),
                    "Mend one, or leave diameter out of the case file.");
    // One model of turbine is sold on towers of many heights, so the case's height comes first, then the layout's.
    const bool listed = agrees(request.listed.diameter, type.diameter, diameter_tolerance) || !(type.hub_height > 0);
    const double height = value_or(request.hub_height, listed ? request.listed.hub_height : missing);
    if (known(height) && type.hub_height > 0 && height != type.hub_height)
        file.note(fmt::format("not used: its hub height of {:g} m", type.hub_height));
    type.hub_height = value_or(height, type.hub_height);
    if (!(type.hub_height > 0))
        file.refuse("no-hub-height", "it gives no single hub height",
                    "Set hub_height beside curves. The file was read as: " + join(file.account.notes, "; ") + ".");
}

}  // namespace

LayoutFile read_positions(const std::string& path, const FileChoices& choices) {
    const FarmFile file{path, choices};
    LayoutFile layout = read_layout_file(file, false);
    const std::size_t count = layout.points.size();
    if (count == 0) file.refuse("no-turbines", "it holds no positions", "Give a row or a point for each turbine.");
    if (!choices.several_farms) file.limit(count, 20000, "turbines");
    layout.labels.resize(count);
    layout.sizes.resize(count);
    layout.service.resize(count);
    if (layout.cells) return layout;
    check_repeats(layout, file);
    if (layout.own_xy.empty() && !(layout.geographic && within_degrees(layout.points[0])))
        layout.own_xy = layout.points;
    return layout;
}

LayoutFile read_boundary(const std::string& path, const FileChoices& choices) {
    const FarmFile file{path, choices};
    LayoutFile layout = read_layout_file(file, true);
    std::size_t corners = 0;
    for (const Polygon& polygon : layout.outline) {
        for (const Ring& ring : polygon) file.limit(corners += ring.size(), 10 * corner_limit, "corners");
    }
    return layout;
}

Datasheet read_datasheet(const TurbineRequest& request) {
    FarmFile file{request.path, request.choices};
    Datasheet sheet = datasheet_in(file, value_or(request.diameter, request.listed.diameter), request.air_density);
    file.check_keys_used();
    settle_sizes(sheet.type, request, file);
    if (std::abs(sheet.air_density - request.air_density) > 1e-3)
        file.refuse("densities-differ",
                    fmt::format("its air density is {:g} and the case's {:g}", sheet.air_density, request.air_density),
                    "Leave air_density out: it is the density of the curves, and the site's comes from the model.");
    sheet.air_density = value_or(sheet.air_density, request.air_density);
    const std::string stem = std::filesystem::path(request.path).stem().string();
    if (!known(sheet.air_density)) {
        check_no_other_density(sheet.free_text, file.path);
        check_no_other_density(stem, file.path);
    }
    if (sheet.type.name.empty()) sheet.type.name = stem;
    sheet.finish(file);
    sheet.account = file.account;
    return sheet;
}

}  // namespace twoscale
