#pragma once

#include "adapters/farm/features.hpp"

// Maps and workbooks, which GDAL reads in a module of its own.

namespace twoscale {

/// A path's extension with its dot, in lower case.
[[nodiscard]] std::string lower_extension(const std::string& path);

/// Whether a file's name says shapefile, GeoPackage, KML or KMZ, or an archive of one.
[[nodiscard]] bool is_gis(const std::string& path);

/// Whether a file's name says Excel or OpenDocument.
[[nodiscard]] bool is_workbook(const std::string& path);

/// All layers of a local map, or all sheets of a workbook with a feature for each row.
[[nodiscard]] std::vector<Layer> read_gis(FarmFile& file);

/// A sheet's rows as lines of cells between tabs.
[[nodiscard]] std::string sheet_text(const Layer& sheet);

/// The module's one function.
using ReadGis = void(FarmFile& file, std::vector<Layer>& layers);

}  // namespace twoscale
