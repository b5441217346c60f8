#include "adapters/cf/contents.hpp"

#include <netcdf.h>

#include "adapters/cf/model_levels.hpp"
#include "adapters/cf/timeline.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "adapters/cf/wrf_python.hpp"
#include "adapters/grib/grib.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_place(const Piece& piece) {
    return one_of(piece.attributes.text("standard_name"), {"latitude", "longitude"}) ||
           piece.attributes.text("units").starts_with("degree_") ||
           piece.attributes.text("units").starts_with("degrees_");
}

bool is_fixed(const Piece& piece, const CfOptions& options) {
    const std::string standard = piece.attributes.text("standard_name");
    return is_place(piece) || options.variable("terrain") == piece.name ||
           one_of(standard, {"surface_altitude", "surface_geopotential", "land_area_fraction", "land_binary_mask",
                             "sea_area_fraction", "sea_binary_mask"}) ||
           (standard == "geopotential" && piece.extents() == 2);
}

/// Takes off the dimensions that are neither space, time nor ensemble, and brings staggered fields to cell centres.
void simplify(std::vector<Piece>& pieces) {
    std::map<std::string, std::size_t> lengths;
    for (const Piece& piece : pieces) {
        for (std::size_t axis = 0; axis < piece.shape.size(); ++axis)
            lengths[piece.dimensions[axis]] = piece.shape[axis];
    }
    for (Piece& piece : pieces) {
        if (piece.shape.size() < 2 || is_place(piece)) continue;
        // Each time of ERA5 is in its final version or in its early one, and missing in the other.
        if (const std::size_t axis = piece.axis("expver"); axis < piece.shape.size() && piece.shape[axis] < 16)
            piece = coalesced(piece, axis);
        for (std::size_t axis = 0; axis < piece.shape.size(); ++axis) {
            const std::string name = piece.dimensions[axis];
            if (!name.ends_with("_stag") || piece.shape[axis] < 2) continue;
            const std::string plain = name.substr(0, name.size() - 5);
            if (lengths.contains(plain) && lengths[plain] + 1 == piece.shape[axis]) {
                piece = centred(piece, axis, plain);
                piece.attributes.texts["centred"] = "yes";
            }
        }
    }
    unpack_wrf_python(pieces);
    lift_surface_fields(pieces);
}

std::vector<Piece> netcdf_pieces(const std::string& path, bool direct, Attributes* global) {
    const auto file = std::make_shared<Dataset>(path, direct);
    Timelines timelines(*file);
    std::vector<Piece> pieces = pieces_of(file, [&](const Variable& variable) { return timelines.of(variable); });
    simplify(pieces);
    const std::string centre = file->text(nullptr, "GRIB_centre");
    for (Piece& piece : pieces) {
        piece.attributes.texts.try_emplace("GRIB_centre", centre);
        if (file->find("expver") != nullptr) piece.attributes.texts["has_expver"] = "yes";
    }
    if (global == nullptr) return pieces;
    *global = file->attributes();
    if (int groups = 0; nc_inq_grps(file->id(), &groups, nullptr) == NC_NOERR && groups > 0)
        global->texts["has_groups"] = "yes";
    if (file->ends_in_partial_record()) global->texts["cut_short"] = "yes";
    return pieces;
}

/// The first file's wind with the most values. If that file has no wind, this is its largest variable.
const Piece* wind_of(const std::vector<Piece>& pieces, const CfOptions& options, bool& is_wind) {
    const auto merit = [&](const Piece& piece) {
        double size = 1;
        for (const std::size_t length : piece.shape) size *= static_cast<double>(length);
        return std::tuple(options.variable("u") == piece.name || options.variable("speed") == piece.name,
                          one_of(piece.attributes.text("standard_name"), first_wind_names()), piece.extents() > 1,
                          size);
    };
    const Piece* best = nullptr;
    for (const Piece& piece : pieces) {
        if (piece.file == pieces.front().file && (best == nullptr || merit(piece) > merit(*best))) best = &piece;
    }
    is_wind = best != nullptr && (std::get<0>(merit(*best)) || std::get<1>(merit(*best)));
    return best;
}

}  // namespace

Inventory cf_inventory(const std::string& path, const CfOptions& options) {
    if (is_grib(path)) return grib_inventory(path);
    std::vector<Piece> pieces = netcdf_pieces(path, false, nullptr);
    name_variables(pieces);
    bool is_wind = false;
    const Piece* wind = wind_of(pieces, options, is_wind);
    Inventory inventory{.lead = is_wind && on_levels(*wind) ? 2 : 0};
    std::set<Moments> timelines;
    for (const Piece& piece : pieces) {
        if (piece.extents() < 2) continue;
        const auto field = fingerprint(piece.name + std::to_string(piece.extents()));
        inventory.fields.insert(field);
        if (!piece.moments || is_fixed(piece, options)) inventory.fixed.insert(field);
        if (piece.moments && (inventory.lead == 0 || &piece == wind)) timelines.insert(piece.moments);
    }
    std::set<Time> times;
    for (const Moments& moments : timelines) {
        for (const Moment& moment : *moments)
            times.insert({moment.time, inventory.lead == 0 ? moment.end() : moment.time});
    }
    inventory.times.assign(times.begin(), times.end());
    return inventory;
}

std::shared_ptr<View> cf_contents(const FileGroup& files, const CfOptions& options, Warnings& notes) {
    Attributes global;
    std::vector<Piece> pieces;
    std::vector<std::string> gribs;
    for (const std::string& path : files) {
        if (is_grib(path)) {
            gribs.push_back(path);
            continue;
        }
        const auto own = netcdf_pieces(path, options.direct, path == files.front() ? &global : nullptr);
        pieces.insert(pieces.end(), own.begin(), own.end());
    }
    if (!gribs.empty()) {
        const auto own = grib_pieces(gribs, notes);
        pieces.insert(gribs.front() == files.front() ? pieces.begin() : pieces.end(), own.begin(), own.end());
    }
    name_variables(pieces);
    bool is_wind = false;
    const Piece* found = wind_of(pieces, options, is_wind);
    const Piece wind = found != nullptr ? *found : Piece{files.front()};
    add_hybrid_formula(pieces, wind);
    return std::make_shared<View>(std::move(global), std::move(pieces), wind,
                                  [options](const Piece& piece) { return is_fixed(piece, options); });
}

}  // namespace twoscale
