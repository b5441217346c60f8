#include "adapters/gdal/gis.hpp"

#include <filesystem>

#include "adapters/files/files.hpp"
#include "adapters/files/module.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

std::string lower_extension(const std::string& path) {
    return lower(std::filesystem::path(path).extension().string());
}

bool is_gis(const std::string& path) {
    return one_of(lower_extension(path), {".shp", ".shx", ".dbf", ".shz", ".zip", ".gpkg", ".kml", ".kmz"});
}

bool is_workbook(const std::string& path) {
    return one_of(lower_extension(path), {".xlsx", ".xlsm", ".xls", ".ods"});
}

std::vector<Layer> read_gis(FarmFile& file) {
    static_cast<void>(stamp_of(file.path));  // This refuses a missing file before GDAL is loaded.
    constexpr Module gdal{"gdal", "GDAL", "libgdal-dev"};
    const std::string need = file.path + (is_workbook(file.path) ? " is a workbook" : " is a GIS file");
    std::vector<Layer> layers;
    gdal.function<ReadGis>("twoscale_read_gis", need, "Or export it as CSV or GeoJSON.")(file, layers);
    return layers;
}

std::string sheet_text(const Layer& sheet) {
    std::string text;
    for (const Feature& row : sheet.features) {
        for (std::string cell : row.cells) {
            std::ranges::replace_if(
                cell, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
            text += (contains(cell, "\"") ? "\"" + replace_all(cell, "\"", "\"\"") + "\"" : cell) + "\t";
        }
        text += "\n";
    }
    return text;
}

}  // namespace twoscale
