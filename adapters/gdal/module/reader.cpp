#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_minixml.h>
#include <dlfcn.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <ogrsf_frmts.h>

#include <array>
#include <filesystem>
#include <list>
#include <mutex>

#include "adapters/gdal/gis.hpp"
#include "adapters/gdal/module/local_files.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_features = 200000;
constexpr std::size_t most_points = 4000000;

/// Registers these drivers and no others, and none of GDAL's plugins. A site's GDAL may be built without some.
void register_drivers() {
    static std::once_flag once;
    std::call_once(once, [] {
        for (const char* name : {"RegisterOGRShape", "RegisterOGRGeoPackage", "RegisterOGRLIBKML", "RegisterOGRKML",
                                 "RegisterOGRXLSX", "RegisterOGRXLS", "RegisterOGRODS"}) {
            Dl_info library{};
            dladdr(reinterpret_cast<void*>(&GDALOpenEx), &library);
            void* handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
            if (void* function = handle == nullptr ? nullptr : dlsym(handle, name))
                reinterpret_cast<void (*)()>(function)();
        }
    });
}

/// While it lives, GDAL on this thread fetches nothing, prints nothing, and reads sheets as plain grids of text.
class Confinement {
public:
    Confinement() {
        for (const auto& [key, value] :
             std::initializer_list<std::pair<const char*, const char*>>{{"OGR_XLSX_HEADERS", "DISABLE"},
                                                                        {"OGR_XLS_HEADERS", "DISABLE"},
                                                                        {"OGR_ODS_HEADERS", "DISABLE"},
                                                                        {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                                                        {"OGR_XLS_FIELD_TYPES", "STRING"},
                                                                        {"OGR_ODS_FIELD_TYPES", "STRING"},
                                                                        {"LIBKML_EXTERNAL_STYLE", "no"},
                                                                        {"LIBKML_RESOLVE_STYLE", "no"},
                                                                        {"LIBKML_READ_GROUND_OVERLAY", "no"},
                                                                        {"SPATIALITE_LOAD", "NO"},
                                                                        {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
                                                                        {"GDAL_PAM_ENABLED", "NO"}})
            options_.emplace_back(key, value, false);
        CPLPushErrorHandlerEx(remember, this);
        CPLHTTPPushFetchCallback(deny, nullptr);
    }
    Confinement(const Confinement&) = delete;
    Confinement& operator=(const Confinement&) = delete;
    ~Confinement() {
        CPLHTTPPopFetchCallback();
        CPLPopErrorHandler();
    }

    /// GDAL's first error, which it may have read on past.
    std::string failure;

private:
    static void CPL_STDCALL remember(CPLErr level, CPLErrorNum /*number*/, const char* text) {
        auto& self = *static_cast<Confinement*>(CPLGetErrorHandlerUserData());
        if (level >= CE_Failure && self.failure.empty()) self.failure = text;
    }

    static CPLHTTPResult* deny(const char* /*url*/, CSLConstList /*options*/, GDALProgressFunc /*progress*/,
                               void* /*data*/, CPLHTTPFetchWriteFunc /*write*/, void* /*sink*/, void* /*user*/) {
        auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        result->nStatus = 1;
        return result;
    }

    std::list<CPLConfigOptionSetter> options_;
};

std::string text_of(const char* bytes) {
    const std::string text(trim(bytes));
    return CPLIsUTF8(text.c_str(), -1) != 0 ? text : valid_utf8(text);
}

std::string system_of(OGRLayer& layer) {
    const OGRSpatialReference* system = layer.GetSpatialRef();
    // A GeoPackage has a placeholder where it has no system.
    if (system == nullptr || system->IsLocal() != 0 ||
        lower(system->GetName() == nullptr ? "" : system->GetName()).starts_with("undefined"))
        return "";
    char* text = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2018", nullptr};
    system->exportToWkt(&text, options.data());
    std::string result = text == nullptr ? "" : text;
    CPLFree(text);
    return result;
}

/// Turns GDAL's layers into the product's, within the limits on size.
class Reader {
public:
    Reader(const std::string& source, const FileChoices& choices) : source_(source), choices_(choices) {}

    Layer read(OGRLayer& from, bool kml, bool sheet) {
        Layer layer{.name = text_of(from.GetName()), .system = kml ? "" : system_of(from), .geographic = kml};
        std::vector<int> fields;
        for (int n = 0; n < from.GetLayerDefn()->GetFieldCount(); ++n) {
            const std::string name = text_of(from.GetLayerDefn()->GetFieldDefn(n)->GetNameRef());
            // These fields only say how a placemark is drawn.
            if (kml && one_of(name, {"altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon"}))
                continue;
            fields.push_back(n);
            layer.headings.push_back(name);
        }
        for (const auto& feature : from) {
            // A sheet's empty rows are kept, so that a message has the row's own number.
            const auto row = sheet ? static_cast<std::size_t>(std::max<GIntBig>(feature->GetFID(), 1)) : 0;
            const std::size_t count = std::max(row, layer.features.size() + 1);
            features_ += count - layer.features.size();
            cells_ += fields.size();
            if (features_ > most_features || cells_ > choices_.most_cells())
                refuse_count(fmt::format("has more than {} rows or {} cells", most_features, choices_.most_cells()));
            layer.features.resize(count);
            for (const int field : fields) {
                layer.features.back().cells.push_back(text_of(feature->GetFieldAsString(field)));
                bytes_ += layer.features.back().cells.back().size();
            }
            // A workbook stores each text once, however many cells show it.
            if (bytes_ > choices_.most_bytes()) refuse_size(source_, bytes_, choices_.most_bytes());
            if (const OGRGeometry* geometry = feature->GetGeometryRef()) add(*geometry, layer.features.back());
        }
        return layer;
    }

private:
    [[noreturn]] void refuse_count(const std::string& fault) const {
        throw InputError("too-large", source_ + " " + fault,
                         "Check that it is the right file, and cut it down to the region of the farm.");
    }

    Vec2 point_of(double x, double y) {
        if (++points_ > most_points) refuse_count("has more than 4 million points and corners");
        if (!known(Vec2{x, y}))
            throw InputError("invalid-geometry", source_ + " has a coordinate that is not a number",
                             "Mend the geometry.");
        return {x, y};
    }

    Ring line_of(const OGRSimpleCurve& curve) {
        Ring line;
        for (int n = 0; n < curve.getNumPoints(); ++n) line.push_back(point_of(curve.getX(n), curve.getY(n)));
        return line;
    }

    /// GDAL gives these formats' coordinates with the easting or longitude first, whatever their system's own order.
    void add(const OGRGeometry& geometry, Feature& feature) {
        if (geometry.IsEmpty() != 0) return;
        const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
        if (type == wkbPoint) {
            feature.points.push_back(point_of(geometry.toPoint()->getX(), geometry.toPoint()->getY()));
        } else if (type == wkbLineString) {
            feature.lines.push_back(line_of(*geometry.toLineString()));
        } else if (type == wkbPolygon || type == wkbTriangle) {
            Polygon& polygon = feature.polygons.emplace_back();
            for (const OGRLinearRing* ring : *geometry.toPolygon())
                polygon.push_back(closed_ring(line_of(*ring), source_));
        } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
            for (const OGRGeometry* part : *geometry.toGeometryCollection()) add(*part, feature);
        } else if (OGR_GT_IsNonLinear(type) != 0) {
            if (const std::unique_ptr<OGRGeometry> straight(geometry.getLinearGeometry()); straight)
                add(*straight, feature);
        } else {
            throw InputError("invalid-geometry", fmt::format("{} has a {}", source_, geometry.getGeometryName()),
                             "Give points and polygons.");
        }
    }

    const std::string& source_;
    const FileChoices& choices_;
    std::size_t features_ = 0;
    std::size_t cells_ = 0;
    std::size_t bytes_ = 0;
    std::size_t points_ = 0;
};

/// A GeoPackage's views, which are queries that its author wrote, and might never end.
std::vector<std::string> views_of(GDALDataset& dataset) {
    std::vector<std::string> names;
    OGRLayer* rows = dataset.ExecuteSQL("SELECT name FROM sqlite_master WHERE type = 'view'", nullptr, nullptr);
    if (rows == nullptr) return names;
    for (const auto& row : *rows) names.push_back(lower(row->GetFieldAsString(0)));
    dataset.ReleaseResultSet(rows);
    return names;
}

bool is_folder(const CPLXMLNode& node) {
    return node.eType == CXT_Element && one_of(node.pszValue, {"Folder", "Document"});
}

/// Gives the layers of the folders in `node` their parents. GDAL lists them in the file's order, from `next` on, and
/// numbers a name that it has had before.
void find_parents(const CPLXMLNode& node, std::optional<std::size_t> parent, std::vector<Layer>& layers,
                  std::size_t& next) {
    for (const CPLXMLNode* child = node.psChild; child != nullptr && next < layers.size(); child = child->psNext) {
        if (!is_folder(*child)) continue;
        const std::string name = text_of(CPLGetXMLValue(child, "name", ""));
        const bool listed = name.empty() || folded(layers[next].name).starts_with(folded(name));
        if (listed) layers[next++].parent = parent;
        find_parents(*child, listed ? next - 1 : parent, layers, next);
    }
}

/// GDAL makes a layer of each folder of a KML file, and forgets which lies in which. False if that cannot be found.
bool nest_folders(const std::string& path, std::vector<Layer>& layers, std::size_t first) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const CPLXMLTreeCloser tree(CPLParseXMLFile(path.c_str()));
    if (!tree) return false;
    CPLStripXMLNamespace(tree.get(), nullptr, TRUE);
    const CPLXMLNode* root = CPLSearchXMLNode(tree.get(), "=kml");
    for (root = root == nullptr ? nullptr : root->psChild; root != nullptr && !is_folder(*root);) root = root->psNext;
    if (root == nullptr) return false;
    // The outermost folder is a layer only if it has placemarks of its own, and is then the first layer.
    const bool own = CPLGetXMLNode(root, "Placemark") != nullptr;
    std::size_t next = first + (own ? 1 : 0);
    find_parents(*root, own ? std::optional(first) : std::nullopt, layers, next);
    return next == layers.size();
}

GDALDatasetUniquePtr open(const LocalFiles::Dataset& file, const std::string& source, Account& account) {
    const char* driver = file.driver;
    if (GDALGetDriverByName(driver) == nullptr && driver == std::string("LIBKML")) {
        driver = "KML";
        account.warnings.add(
            "no-libkml",
            source + ": this GDAL lacks libkml, so of each placemark only the name and the geometry are read.");
    }
    if (GDALGetDriverByName(driver) == nullptr)
        throw InputError("no-driver", fmt::format("{}: this GDAL was built without its {} driver", source, driver),
                         "Export the file as CSV or GeoJSON.");
    const std::array<const char*, 2> drivers{driver, nullptr};
    return GDALDatasetUniquePtr(
        GDALDataset::Open(file.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data()));
}

}  // namespace

extern "C" ReadGis twoscale_read_gis;

void twoscale_read_gis(const std::string& path, const FileChoices& choices, Account& account,
                       std::vector<Layer>& layers) {
    register_drivers();
    Confinement gdal;
    // A shapefile pads every cell, so a register's is several times the size of its text.
    const LocalFiles files(path, choices.most_bytes() * (choices.select.empty() ? 1 : 2), choices.most_cells());
    Reader reader(path, choices);
    for (const LocalFiles::Dataset& file : files.datasets()) {
        const std::string driver = file.driver;
        const GDALDatasetUniquePtr dataset = open(file, path, account);
        const auto views = dataset && driver == "GPKG" ? views_of(*dataset) : std::vector<std::string>();
        const std::size_t first = layers.size();
        for (int n = 0; dataset && n < dataset->GetLayerCount(); ++n) {
            OGRLayer& layer = *dataset->GetLayer(n);
            if (one_of(lower(layer.GetName()), views)) {
                account.warnings.add(
                    "view-not-read",
                    fmt::format("{}: the layer {} is a view, and was not read. Save it as a table to use it.", path,
                                quoted_list({layer.GetName()})));
                continue;
            }
            // A GeoPackage's tables with no geometry hold styles and the like.
            if (driver == "GPKG" && layer.GetGeomType() == wkbNone) continue;
            layers.push_back(reader.read(layer, driver == "LIBKML", is_workbook(path)));
            if (layers.back().name == std::filesystem::path(file.path).stem())
                layers.back().name = text_of(file.name.c_str());
        }
        if (driver == "LIBKML" && !choices.layer.empty() && layers.size() > first + 1 &&
            !nest_folders(file.path, layers, first))
            account.warnings.add(
                "unclear-folders",
                path + ": it is not clear which folder lies in which. Name each subfolder under layer too.");
        if (dataset && gdal.failure.empty()) continue;
        throw InputError(
            "damaged-file",
            fmt::format("{} is damaged, or is no {}{}{}", path, file.format, gdal.failure.empty() ? "" : ": ",
                        printable(replace_all(replace_all(gdal.failure, file.path, file.name), "\n", " "), 200)),
            "Save it again from the program that made it.");
    }
    account.notes.push_back(fmt::format("{}, through GDAL", files.datasets().front().format));
    // The links in a KMZ lead to its own members, which are all read.
    if (!files.has_links() || files.datasets().size() > 1) return;
    const std::string links = path + " has network links, which are never followed";
    const std::string remedy = "Save what they show into the file itself.";
    if (std::all_of(layers.begin(), layers.end(), [](const Layer& layer) { return layer.features.empty(); }))
        throw InputError("network-links", links, remedy);
    account.warnings.add("network-links", links + ". " + remedy);
}

}  // namespace twoscale
