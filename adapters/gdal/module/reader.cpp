#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_minixml.h>
#include <dlfcn.h>
#include <gdal.h>
#include <ogrsf_frmts.h>

#include <array>
#include <filesystem>
#include <list>
#include <mutex>

#include "adapters/gdal/gis.hpp"
#include "adapters/gdal/module/local_files.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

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
        for (const std::string format : {"XLSX", "XLS", "ODS"}) {
            options_.emplace_back(("OGR_" + format + "_HEADERS").c_str(), "DISABLE", false);
            options_.emplace_back(("OGR_" + format + "_FIELD_TYPES").c_str(), "STRING", false);
        }
        for (const char* key : {"LIBKML_EXTERNAL_STYLE", "LIBKML_RESOLVE_STYLE", "LIBKML_READ_GROUND_OVERLAY",
                                "SPATIALITE_LOAD", "GDAL_PAM_ENABLED"})
            options_.emplace_back(key, "NO", false);
        options_.emplace_back("OGR_SQLITE_LOAD_EXTENSIONS", "", false);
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
struct Reader {
    const FarmFile& file;
    std::size_t features = 0;
    std::size_t cells = 0;
    std::size_t bytes = 0;

    /// GDAL gives these formats' coordinates with the easting or longitude first, whatever their system's own order.
    Shapes shapes_of(const OGRGeometry& geometry) {
        const std::unique_ptr<OGRGeometry> plain(geometry.getLinearGeometry());
        std::optional<Shapes> shapes;
        if (plain) {
            plain->flattenTo2D();
            plain->closeRings();
            file.limit_bytes(bytes += plain->WkbSize(), file.choices.most_bytes());
            OGRWktOptions exact;
            exact.format = OGRWktFormat::G;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
            exact.xyPrecision = 17;
#else
            exact.precision = 17;
#endif
            exact.round = false;
            shapes = shapes_from_text(plain->exportToWkt(exact));
        }
        if (!shapes)
            file.refuse("invalid-geometry",
                        std::string("it has a ") + geometry.getGeometryName() + " that cannot be read",
                        "Give points and polygons.");
        return *shapes;
    }

    Layer read(OGRLayer& from, bool kml) {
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
        const bool sheet = is_workbook(file.path);
        for (const auto& feature : from) {
            // A sheet's empty rows are kept, so that a message has the row's own number.
            const auto row = sheet ? static_cast<std::size_t>(std::max<GIntBig>(feature->GetFID(), 1)) : 0;
            const std::size_t count = std::max(row, layer.features.size() + 1);
            file.limit(features += count - layer.features.size(), feature_limit, "rows");
            file.limit(cells += fields.size(), file.choices.most_cells(), "cells");
            layer.features.resize(count);
            Feature& own = layer.features.back();
            for (const int field : fields)
                bytes += own.cells.emplace_back(text_of(feature->GetFieldAsString(field))).size();
            // A workbook stores each text once, however many cells show it.
            file.limit_bytes(bytes, file.choices.most_bytes());
            if (const OGRGeometry* geometry = feature->GetGeometryRef()) own.shapes = shapes_of(*geometry);
        }
        return layer;
    }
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

/// Tells the layers of the folders in `node` which `folders` they lie in. GDAL lists them in the file's order, from
/// `next` on, and numbers a name that it has had before.
void find_folders(const CPLXMLNode& node, const Names& folders, std::vector<Layer>& layers, std::size_t& next) {
    for (const CPLXMLNode* child = node.psChild; child != nullptr && next < layers.size(); child = child->psNext) {
        if (!is_folder(*child)) continue;
        Names inner = folders;
        if (folded(layers[next].name).starts_with(folded(text_of(CPLGetXMLValue(child, "name", ""))))) {
            layers[next].folders = folders;
            inner.push_back(layers[next++].name);
        }
        find_folders(*child, inner, layers, next);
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
    find_folders(*root, own ? Names{layers[first].name} : Names(), layers, next);
    return next == layers.size();
}

GDALDatasetUniquePtr open(const LocalFiles::Dataset& dataset, FarmFile& file) {
    const char* driver = dataset.driver.c_str();
    if (GDALGetDriverByName(driver) == nullptr && dataset.driver == "LIBKML") {
        driver = "KML";
        file.warn("no-libkml", "this GDAL lacks libkml, so only each placemark's name and geometry are read.");
    }
    if (GDALGetDriverByName(driver) == nullptr)
        file.refuse("no-driver", "this GDAL has no driver " + dataset.driver, "Export the file as CSV or GeoJSON.");
    const std::array<const char*, 2> drivers{driver, nullptr};
    return GDALDatasetUniquePtr(
        GDALDataset::Open(dataset.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data()));
}

}  // namespace

extern "C" ReadGis twoscale_read_gis;

void twoscale_read_gis(FarmFile& file, std::vector<Layer>& layers) {
    register_drivers();
    Confinement gdal;
    const LocalFiles copies(file);
    Reader reader{file};
    for (const LocalFiles::Dataset& copy : copies.datasets) {
        const GDALDatasetUniquePtr dataset = open(copy, file);
        const Names views = dataset && copy.driver == "GPKG" ? views_of(*dataset) : Names();
        const std::size_t first = layers.size();
        for (int n = 0; dataset && n < dataset->GetLayerCount(); ++n) {
            OGRLayer& layer = *dataset->GetLayer(n);
            if (one_of(lower(layer.GetName()), views)) {
                file.warn("view-not-read",
                          quoted_list({layer.GetName()}) + " is a view. Save it as a table to use it.");
            } else if (copy.driver != "GPKG" ||
                       layer.GetGeomType() != wkbNone) {  // The others hold styles and the like.
                std::string& name = layers.emplace_back(reader.read(layer, copy.driver == "LIBKML")).name;
                if (name.starts_with("dataset") && name == std::filesystem::path(copy.path).stem())
                    name = valid_utf8(copy.name);
            }
        }
        if (!dataset || !gdal.failure.empty())
            file.refuse("damaged-file",
                        "GDAL cannot read it as " + copy.driver + ". " +
                            printable(replace_all(replace_all(gdal.failure, copy.path, copy.name), "\n", " "), 200),
                        "Save it again from the program that made it.");
        if (copy.driver == "LIBKML" && !file.choices.layer.empty() && layers.size() > first + 1 &&
            !nest_folders(copy.path, layers, first))
            file.warn("unclear-folders", "it is not clear which folder lies in which. Name each one under layer.");
    }
    file.note(copies.datasets.front().driver + ", through GDAL");
    // The links in a KMZ lead to its own members, which are all read.
    if (!copies.has_links || copies.datasets.size() > 1) return;
    const std::string remedy = "Save what they show into the file itself.";
    if (reader.features == 0)
        file.refuse("network-links", "it has only network links, which are never followed", remedy);
    file.warn("network-links", "its network links are never followed. " + remedy);
}

}  // namespace twoscale
