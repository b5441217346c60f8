#include "adapters/grib/grib.hpp"

#include <fmt/format.h>

#include "adapters/grib/messages.hpp"
#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The kinds of level that winds are read on, the best first.
const std::vector<std::string>& level_types() {
    static const std::vector<std::string> types{"hybrid", "generalVerticalLayer", "heightAboveGround", "heightAboveSea",
                                                "isobaricInhPa"};
    return types;
}

template <class Function>
Function* from_module(const char* symbol, const std::string& path) {
    return grib_module.function<Function>(symbol, path + " is a GRIB file",
                                          "Or convert it to NetCDF (cdo -f nc4 copy).");
}

struct File {
    std::string path;
    FileStamp stamp;
    GribIndex index;
};

/// A file is opened several times over, and listing it means reading all of it, so recent lists are kept.
std::shared_ptr<const File> scanned(const std::string& path) {
    static std::map<std::string, std::shared_ptr<const File>> kept;
    static std::size_t messages = 0;
    const FileStamp stamp = stamp_of(path);
    if (const auto found = kept.find(path); found != kept.end() && found->second->stamp == stamp) return found->second;
    auto file = std::make_shared<File>(File{path, stamp});
    from_module<ScanGrib>("twoscale_scan_grib", path)(path, file->index);
    if ((messages += file->index.messages.size()) > most_grib_messages) {
        kept.clear();
        messages = 0;
    }
    return kept[path] = file;
}

struct Place {
    std::shared_ptr<const File> file;
    const GribMessage* message = nullptr;

    [[nodiscard]] std::vector<double> decode(const char* key, std::size_t size) const {
        std::vector<double> values;
        from_module<DecodeGrib>("twoscale_decode_grib", file->path)(file->path, *message, key, values);
        if (values.size() != size)
            throw InputError("damaged-file", file->path + " has a field that does not fill its grid",
                             "Download or make it again.");
        return values;
    }
};

/// The messages of one variable on one kind of level.
struct Series {
    GribKind kind;
    std::vector<Place> places;
    std::set<double> levels;
};

/// ecCodes gives winds at 10, 100 and 200 m names of their own.
std::string name_of(const GribKind& kind) {
    const std::string& name = kind.short_name;
    const std::size_t digits = name.find_first_not_of("0123456789");
    const bool wind = digits != std::string::npos && one_of(name.substr(digits), {"u", "v", "wdir", "si"});
    if (kind.level_type != "heightAboveGround" || !wind) return name;
    return name.ends_with("si") ? "ws" : name.substr(digits);
}

bool is_wind(const GribKind& kind) {
    return one_of(name_of(kind), {"u", "ws"}) && one_of(kind.level_type, level_types());
}

std::vector<Series> series_of(const std::vector<std::string>& paths) {
    std::vector<Series> all;
    std::map<std::string, std::size_t> numbers;
    for (const std::string& path : paths) {
        const auto file = scanned(path);
        std::vector<std::size_t> own;
        for (const GribKind& kind : file->index.kinds) {
            const auto [entry, fresh] =
                numbers.try_emplace(join({name_of(kind), kind.level_type, kind.step_type, kind.grid.hash}), all.size());
            if (fresh) all.push_back({kind});
            own.push_back(entry->second);
        }
        for (const GribMessage& message : file->index.messages) {
            Series& series = all[own[message.kind]];
            series.places.push_back({file, &message});
            series.levels.insert(message.level);
        }
    }
    // Where a name is used twice, the first keeps it.
    std::stable_partition(all.begin(), all.end(), [](const Series& one) { return one.kind.step_type == "instant"; });
    return all;
}

/// Chooses the winds to read. The few heights near the ground that most global models give come last, since they do not
/// span a farm layer.
const Series* best_wind(const std::vector<Series>& all) {
    const auto rank = [](const Series& series) {
        const auto& types = level_types();
        const bool low = series.kind.level_type.starts_with("height") && *series.levels.rbegin() < 300;
        return std::tuple(series.levels.size() < 2, low,
                          std::find(types.begin(), types.end(), series.kind.level_type) - types.begin(),
                          name_of(series.kind) != "u");
    };
    const Series* best = nullptr;
    for (const Series& series : all) {
        if (is_wind(series.kind) && (best == nullptr || rank(series) < rank(*best))) best = &series;
    }
    return best;
}

void check_grid(const GribGrid& grid, const std::string& path) {
    if (!grid.fault.empty()) {
        throw InputError("unplaced-grid",
                         fmt::format("{} is on a grid ({}) {}", path, printable(grid.type), grid.fault),
                         "Get it on a latitude-longitude grid, or as NetCDF with each point's latitude and longitude.");
    }
    if (grid.by_rows) return check_extent(path, grid.nx, grid.ny, 1, 1);
    throw InputError(
        "not-a-grid",
        fmt::format("{} is on a grid ({}) whose points do not run in whole rows", path, printable(grid.type)),
        "Download it on a latitude-longitude grid (grid: 0.25/0.25 for ERA5), or bring it to one with cdo remapbil.");
}

/// What all variables share.
struct Axes {
    GribGrid grid;
    std::vector<double> members;
    std::string rows;
    std::string columns;
};

/// Where each field of a variable is, by moment, member and level.
using Table = std::map<std::array<std::size_t, 3>, Place>;

/// The slabs run over member, level, row and column.
void read_fields(const Table& table, const GribGrid& grid, const char* key, std::size_t moment,
                 std::span<const Slab> slabs) {
    // Each field is decoded once, for all the slabs that take part of it.
    std::map<std::array<std::size_t, 3>, std::vector<std::pair<const Slab*, double*>>> wanted;
    for (const Slab& slab : slabs) {
        for (std::size_t n = 0; n < slab.count[0] * slab.count[1]; ++n) {
            wanted[{moment, slab.start[0] + n / slab.count[1], slab.start[1] + n % slab.count[1]}].emplace_back(
                &slab, slab.out + n * slab.count[2] * slab.count[3]);
        }
    }
    for (const auto& [field, targets] : wanted) {
        const auto place = table.find(field);
        const auto values = place != table.end() ? place->second.decode(key, grid.nx * grid.ny)
                                                 : std::vector<double>(grid.nx * grid.ny, missing);
        for (const auto& [slab, out] : targets) {
            for (std::size_t j = 0; j < slab->count[2]; ++j)
                std::copy_n(&values[(slab->start[2] + j) * grid.nx + slab->start[3]], slab->count[3],
                            out + j * slab->count[3]);
        }
    }
}

Piece piece_of(const Series& series, const Axes& axes, const std::vector<double>& levels, const char* key = "values") {
    const auto position = [](const std::vector<double>& values, double value) -> std::size_t {
        return std::find(values.begin(), values.end(), value) - values.begin();
    };
    const GribKind& kind = series.kind;
    const auto table = std::make_shared<Table>();
    const auto moments = std::make_shared<std::vector<Moment>>();
    std::map<std::pair<Time, Time>, std::size_t> numbers;
    std::set<long> members;
    for (const Place& place : series.places) members.insert(place.message->member);
    // A field that only one member has, such as the terrain, serves them all.
    const bool ensemble = axes.members.size() > 1 && members.size() > 1;
    for (const Place& place : series.places) {
        const GribMessage& message = *place.message;
        const auto [entry, fresh] = numbers.try_emplace({message.moment.time, message.moment.start}, moments->size());
        if (fresh) moments->push_back(message.moment);
        if ((*moments)[entry->second].period != message.moment.period) continue;
        table->try_emplace({entry->second, ensemble ? position(axes.members, static_cast<double>(message.member)) : 0,
                            position(levels, message.level)},
                           place);
    }
    Piece piece{series.places.front().file->path,
                name_of(kind),
                {"number", kind.level_type, axes.rows, axes.columns},
                {axes.members.size(), levels.size(), axes.grid.ny, axes.grid.nx},
                {{{"long_name", kind.name},
                  {"units", kind.units},
                  {"GRIB_shortName", kind.usual_name.empty() ? name_of(kind) : kind.usual_name},
                  {"GRIB_typeOfLevel", kind.level_type},
                  {"GRIB_centre", kind.centre},
                  {"GRIB_gridType", kind.grid.type},
                  {"GRIB_stepType", kind.step_type}},
                 {{"GRIB_uvRelativeToGrid", {kind.grid_relative}}, {"GRIB_pv", kind.coefficients}}},
                moments,
                [table, grid = axes.grid, key](std::size_t moment, std::span<const Slab> slabs) {
                    read_fields(*table, grid, key, moment, slabs);
                }};
    if (levels.size() == 1) piece = pinned(piece, 1, 0);
    return ensemble ? piece : pinned(piece, 0, 0);
}

std::vector<Piece> coordinates_of(const Series& model, const Axes& axes, bool on_levels) {
    std::vector<Piece> pieces;
    for (const std::string name : {"latitude", "longitude"}) {
        const bool north = name == "latitude";
        Piece piece = piece_of({model.kind, {model.places.front()}}, axes, {model.places.front().message->level},
                               north ? "latitudes" : "longitudes");
        if (axes.rows == "latitude") piece = pinned(piece, north ? 1 : 0, 0);
        piece.name = name;
        piece.moments = nullptr;
        piece.attributes = {{{"standard_name", name}, {"units", north ? "degrees_north" : "degrees_east"}}};
        pieces.push_back(piece);
    }
    pieces.push_back(listed("number", "number", axes.members));
    if (!on_levels) return pieces;
    const std::string& type = model.kind.level_type;
    Piece& levels = pieces.emplace_back(listed(type, type, {model.levels.begin(), model.levels.end()}));
    const std::map<std::string, std::pair<std::string, std::string>> meanings{
        {"hybrid", {"model_level_number", "1"}},
        {"generalVerticalLayer", {"model_level_number", "1"}},
        {"heightAboveGround", {"height", "m"}},
        {"heightAboveSea", {"altitude", "m"}},
        {"isobaricInhPa", {"air_pressure", "hPa"}}};
    levels.attributes = {
        {{"standard_name", meanings.at(type).first}, {"units", meanings.at(type).second}, {"axis", "Z"}}};
    return pieces;
}

/// Whether a field belongs to the surface. ECMWF files its surface pressure and geopotential under model level 1.
bool at_surface(const Series& series) {
    const GribKind& kind = series.kind;
    if (series.levels.size() > 1) return false;
    if (kind.level_type == "hybrid") return one_of(kind.short_name, {"lnsp", "z"}) && *series.levels.begin() == 1;
    if (kind.level_type == "heightAboveGround") return *series.levels.begin() <= 2;
    return kind.level_type == "surface" || one_of(kind.short_name, {"blh", "hpbl"});
}

/// Winds at a few heights beside other kinds of level, each of which becomes a field such as `u100m`.
bool is_low_wind(const Series& series, const Series& model) {
    return model.kind.level_type != "heightAboveGround" && series.kind.level_type == "heightAboveGround" &&
           series.kind.step_type == "instant" && one_of(name_of(series.kind), {"u", "v"});
}

/// The editions of GRIB describe one grid in different bytes, so the places decide.
bool same_grid(const Series& a, const Series& b) {
    const GribGrid& grid = a.kind.grid;
    if (grid.hash == b.kind.grid.hash) return true;
    if (!b.kind.grid.by_rows || !b.kind.grid.fault.empty() || grid.nx != b.kind.grid.nx || grid.ny != b.kind.grid.ny)
        return false;
    for (const char* key : {"latitudes", "longitudes"}) {
        const auto one = a.places.front().decode(key, grid.nx * grid.ny);
        const auto other = b.places.front().decode(key, grid.nx * grid.ny);
        const auto close = [](double x, double y) { return std::abs(std::remainder(x - y, 360)) < 2e-3; };
        if (!std::equal(one.begin(), one.end(), other.begin(), close)) return false;
    }
    return true;
}

bool on_levels_of(const Series& series, const Series& model) {
    return series.kind.level_type == model.kind.level_type &&
           std::includes(series.levels.begin(), series.levels.end(), model.levels.begin(), model.levels.end());
}

/// Says why a field that would be of use on the winds' levels is left out. Without its other part, the wind is refused.
void report_levels(const Series& series, const Series& model, const std::vector<Series>& all, Warnings& notes) {
    const std::string name = name_of(series.kind);
    const std::string& type = series.kind.level_type;
    const bool partner = name == (name_of(model.kind) == "u" ? "v" : "wdir");
    const auto serves = [&](const Series& other) { return name_of(other.kind) == name && on_levels_of(other, model); };
    if ((!partner && !one_of(name, {"t", "pt", "q", "z", "gh", "h", "pres"})) ||
        std::any_of(all.begin(), all.end(), serves))
        return;
    if (type != model.kind.level_type) {
        if (series.levels.size() > 1 && one_of(name, {"t", "q"}))
            notes.add("field-not-used",
                      fmt::format("{} is not used, since it is on levels of the type {} and the winds on {}.", name,
                                  printable(type), model.kind.level_type));
        return;
    }
    std::vector<double> absent;
    std::set_difference(model.levels.begin(), model.levels.end(), series.levels.begin(), series.levels.end(),
                        std::back_inserter(absent));
    const std::string fault =
        fmt::format("lacks {} of the winds' levels, such as {:g} ({})", absent.size(), absent.front(), type);
    const std::string remedy = "Download it on the same levels, or take those out of the winds (grib_copy -w).";
    if (partner)
        throw InputError("missing-component", fmt::format("{}: {} {}", series.places.front().file->path, name, fault),
                         remedy);
    notes.add("field-not-used", fmt::format("{} is not used, since it {}. {}", name, fault, remedy));
}

}  // namespace

Inventory grib_inventory(const std::string& path) {
    Inventory inventory{.by_level = true};
    const std::vector<Series> all = series_of({path});
    const Series* wind = best_wind(all);
    // One level of a model or of pressure is part of a set. The wind at 10 m is a surface field.
    if (wind != nullptr && (!wind->kind.level_type.starts_with("height") || *wind->levels.rbegin() > 10))
        inventory.lead = wind->kind.level_type.starts_with("height") && *wind->levels.rbegin() < 300 ? 1 : 2;
    std::set<Time> times;
    for (const Series& series : all) {
        for (const double level : series.levels) {
            const std::string name = name_of(series.kind);
            const auto field = fingerprint(fmt::format("{} {} {}", name, series.kind.level_type, level));
            inventory.fields.insert(field);
            if (at_surface(series) && one_of(name, {"z", "orog", "gh", "h", "HSURF", "lsm"}))
                inventory.fixed.insert(field);
        }
        if (inventory.lead == 2 && &series != wind) continue;
        for (const Place& place : series.places) times.insert(place.message->moment.time);
    }
    inventory.times.assign(times.begin(), times.end());
    return inventory;
}

std::vector<Piece> grib_pieces(const std::vector<std::string>& paths, Warnings& notes) {
    const std::vector<Series> all = series_of(paths);
    const Series* wind = best_wind(all);
    const Series& model = wind != nullptr ? *wind : all.front();
    const bool on_levels = wind != nullptr && wind->levels.size() > 1;
    const std::string& path = model.places.front().file->path;
    check_grid(model.kind.grid, path);
    std::set<double> members;
    for (const Place& place : model.places) members.insert(static_cast<double>(place.message->member));
    const bool angular = model.kind.grid.type.starts_with("regular_");
    const Axes axes{
        model.kind.grid, {members.begin(), members.end()}, angular ? "latitude" : "y", angular ? "longitude" : "x"};
    std::vector<Piece> pieces = coordinates_of(model, axes, on_levels);
    for (Piece& piece : pieces) piece.file = path;
    std::map<std::string, bool> grids;
    for (const Series& series : all) {
        const bool aloft = wind != nullptr && on_levels_of(series, model);
        const bool low = is_low_wind(series, model);
        if (!aloft && !low && !at_surface(series)) {
            if (on_levels) report_levels(series, model, all, notes);
            continue;
        }
        const auto [grid, fresh] = grids.try_emplace(series.kind.grid.hash);
        if (fresh) grid->second = same_grid(model, series);
        if (!grid->second) {
            // Fields of no use may be on any grid, as ERA5's waves are.
            if (!aloft && !low && series.kind.usual_name.empty() &&
                !one_of(series.kind.short_name,
                        words("sp lnsp z orog lsm blh hpbl ewss iews zust fricv sshf ishf shtfl fsr sr sfcr 10u 100u")))
                continue;
            throw InputError("different-grids",
                             fmt::format("{}: {} is on another grid than {} in {}", series.places.front().file->path,
                                         printable(series.kind.short_name), printable(model.kind.short_name), path),
                             "Download or cut all fields alike, or take that one out (grib_copy -w).");
        }
        if (low) {
            for (const double level : series.levels)
                pieces.emplace_back(piece_of(series, axes, {level})).name += fmt::format("{:g}m", level);
            continue;
        }
        const auto& levels = aloft ? model.levels : series.levels;
        pieces.push_back(piece_of(series, axes, {levels.begin(), levels.end()}));
    }
    // View needs the pieces file by file, with the winds' file first.
    std::stable_sort(pieces.begin(), pieces.end(), [&](const Piece& a, const Piece& b) {
        return std::pair(a.file != path, a.file) < std::pair(b.file != path, b.file);
    });
    return pieces;
}

}  // namespace twoscale
