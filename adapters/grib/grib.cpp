#include "adapters/grib/grib.hpp"

#include <fmt/format.h>

#include "adapters/grib/messages.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

struct LevelType {
    const char* name;
    const char* standard_name;
    const char* unit;
};

/// The kinds of level that winds are read on, the best first.
constexpr std::array<LevelType, 5> level_types{{{"hybrid", "model_level_number", "1"},
                                                {"generalVerticalLayer", "model_level_number", "1"},
                                                {"heightAboveGround", "height", "m"},
                                                {"heightAboveSea", "altitude", "m"},
                                                {"isobaricInhPa", "air_pressure", "hPa"}}};

auto level_type(const GribKind& kind) {
    return std::ranges::find_if(level_types, [&](const LevelType& type) { return type.name == kind.level_type; });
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

    [[nodiscard]] const GribKind& kind() const { return file->index.kinds[message->kind]; }
    [[nodiscard]] std::vector<double> decode(const char* key) const {
        std::vector<double> values;
        from_module<DecodeGrib>("twoscale_decode_grib", file->path)(file->path, *message, key, values);
        return values;
    }
};

/// The messages of one variable on one kind of level.
struct Series {
    GribKind kind;
    std::vector<Place> places;
    std::set<double> levels;

    /// Whether its levels are the few heights near the ground that most global models give.
    [[nodiscard]] bool low() const { return kind.level_type.starts_with("height") && *levels.rbegin() < 300; }
};

std::vector<Series> series_of(const std::vector<std::string>& paths) {
    std::vector<Series> all;
    for (const std::string& path : paths) {
        const auto file = scanned(path);
        std::vector<std::size_t> numbers;
        for (const GribKind& kind : file->index.kinds) {
            const auto same = std::ranges::find_if(all, [&](const Series& one) {
                return one.kind.name == kind.name && one.kind.level_type == kind.level_type &&
                       one.kind.step_type == kind.step_type && one.kind.grid.hash == kind.grid.hash;
            });
            numbers.push_back(same - all.begin());
            if (same == all.end()) all.push_back({kind});
        }
        for (const GribMessage& message : file->index.messages) {
            all[numbers[message.kind]].places.push_back({file, &message});
            all[numbers[message.kind]].levels.insert(message.level);
        }
    }
    return all;
}

/// Chooses the winds to read; null if there are none. Low ones come last, since they do not span a farm layer.
const Series* best_wind(const std::vector<Series>& all) {
    const auto rank = [](const Series& series) {
        return std::tuple(series.levels.size() < 2, series.low(), level_type(series.kind), series.kind.name != "u",
                          series.kind.step_type != "instant");
    };
    const Series* best = nullptr;
    for (const Series& series : all) {
        if (one_of(series.kind.name, {"u", "ws"}) && level_type(series.kind) != level_types.end() &&
            (best == nullptr || rank(series) < rank(*best)))
            best = &series;
    }
    return best;
}

/// The cells and the members that all variables share, which are those of one field of the wind.
struct SharedGrid {
    Place model;
    std::vector<double> members;
    std::set<std::string> matching;  ///< the hashes of the grids that were found to be its own

    /// The editions of GRIB describe one grid in different bytes, so the places decide. Fields are checked only when
    /// they are read, since those of no use may be on any grid, as ERA5's waves are.
    void check(const Place& place) {
        const GribGrid& grid = place.kind().grid;
        if (matching.contains(grid.hash)) return;
        const auto agree = [&](const char* key) {
            return std::ranges::equal(place.decode(key), model.decode(key),
                                      [](double a, double b) { return std::abs(std::remainder(a - b, 360)) < 2e-3; });
        };
        if (grid.nx != model.kind().grid.nx || !agree("latitudes") || !agree("longitudes"))
            throw InputError("different-grids",
                             fmt::format("{}: {} ({} {:g}) is on another grid than the wind in {}", place.file->path,
                                         printable(place.kind().name), printable(place.kind().level_type),
                                         place.message->level, model.file->path),
                             "Download or cut all fields alike, or take that one out (grib_copy -w).");
        matching.insert(grid.hash);
    }
};

/// Where each field of a variable is, by moment, member and level.
using FieldTable = std::map<std::array<std::size_t, 3>, Place>;

/// The slabs run over member, level, row and column.
void read_fields(const FieldTable& table, SharedGrid& shared, const char* key, std::size_t moment,
                 std::span<const Slab> slabs) {
    // Each field is decoded once, for all the slabs that take part of it.
    std::map<std::array<std::size_t, 3>, std::vector<std::pair<const Slab*, double*>>> wanted;
    for (const Slab& slab : slabs) {
        for (std::size_t n = 0; n < slab.count[0] * slab.count[1]; ++n) {
            wanted[{moment, slab.start[0] + n / slab.count[1], slab.start[1] + n % slab.count[1]}].emplace_back(
                &slab, slab.out + n * slab.count[2] * slab.count[3]);
        }
    }
    const GribGrid& grid = shared.model.kind().grid;
    for (const auto& [field, targets] : wanted) {
        const auto place = table.find(field);
        if (place != table.end()) shared.check(place->second);
        const auto values =
            place != table.end() ? place->second.decode(key) : std::vector<double>(grid.nx * grid.ny, missing);
        for (const auto& [slab, out] : targets) {
            for (std::size_t j = 0; j < slab->count[2]; ++j)
                std::copy_n(&values.at((slab->start[2] + j) * grid.nx + slab->start[3]), slab->count[3],
                            out + j * slab->count[3]);
        }
    }
}

Quantity variable_of(const Series& series, const std::shared_ptr<SharedGrid>& shared, const std::set<double>& levels,
                     const char* key = "values") {
    const auto table = std::make_shared<FieldTable>();
    const auto moments = std::make_shared<std::vector<Moment>>();
    std::map<std::pair<Time, Time>, std::size_t> numbers;
    const std::vector<double>& members = shared->members;
    // A field that only one member has, such as the terrain, serves them all.
    const bool ensemble = members.size() > 1 && std::ranges::any_of(series.places, [&](const Place& place) {
                              return place.message->member != series.places.front().message->member;
                          });
    for (const Place& place : series.places) {
        const GribMessage& message = *place.message;
        const auto [entry, fresh] = numbers.try_emplace({message.moment.time, message.moment.start}, moments->size());
        if (fresh) moments->push_back(message.moment);
        const std::size_t member = ensemble ? std::ranges::find(members, message.member) - members.begin() : 0;
        const std::size_t level = std::distance(levels.begin(), levels.find(message.level));
        if ((*moments)[entry->second].period == message.moment.period)
            table->try_emplace({entry->second, member, level}, place);
    }
    const GribGrid& grid = shared->model.kind().grid;
    const bool angular = grid.type.starts_with("regular_");
    Quantity variable{series.places.front().file->path,
                      series.kind.name,
                      {"number", series.kind.level_type, angular ? "latitude" : "y", angular ? "longitude" : "x"},
                      {members.size(), levels.size(), grid.ny, grid.nx},
                      series.kind.attributes,
                      moments,
                      [table, shared, key](std::size_t moment, std::span<const Slab> slabs) {
                          read_fields(*table, *shared, key, moment, slabs);
                      }};
    if (levels.size() == 1) variable = pinned(variable, 1, 0);
    return ensemble ? variable : pinned(variable, 0, 0);
}

std::vector<Quantity> coordinates_of(const Series& model, const std::shared_ptr<SharedGrid>& shared) {
    std::vector<Quantity> all{listed("number", shared->members)};
    for (const bool north : {true, false}) {
        Quantity& angle = all.emplace_back(variable_of(
            {model.kind, {shared->model}}, shared, {shared->model.message->level}, north ? "latitudes" : "longitudes"));
        if (angle.dimensions[0] == "latitude") angle = pinned(angle, north ? 1 : 0, 0);
        angle.name = north ? "latitude" : "longitude";
        angle.moments = nullptr;
        angle.attributes = {{{"standard_name", angle.name}, {"units", north ? "degrees_north" : "degrees_east"}}};
    }
    if (const auto type = level_type(model.kind); type != level_types.end())
        all.emplace_back(listed(type->name, {model.levels.begin(), model.levels.end()})).attributes.texts = {
            {"standard_name", type->standard_name}, {"units", type->unit}, {"axis", "Z"}};
    for (Quantity& coordinate : all) coordinate.file = shared->model.file->path;
    return all;
}

/// Whether a field belongs to the surface. ECMWF files its surface pressure and geopotential under model level 1.
bool at_surface(const Series& series) {
    const GribKind& kind = series.kind;
    if (series.levels.size() > 1) return false;
    if (kind.level_type == "hybrid") return one_of(kind.name, {"lnsp", "z"}) && *series.levels.begin() == 1;
    if (kind.level_type == "heightAboveGround") return *series.levels.begin() <= 2;
    return kind.level_type == "surface" || one_of(kind.name, {"blh", "hpbl"});
}

bool on_levels_of(const Series& series, const Series& wind) {
    return series.kind.level_type == wind.kind.level_type && std::ranges::includes(series.levels, wind.levels);
}

/// Says why a field that would be of use on the wind's levels is left out. Without its other part, the wind is refused.
void report_levels(const Series& series, const Series& wind, const std::vector<Series>& all, Warnings& notes) {
    const std::string& name = series.kind.name;
    const bool alike = series.kind.level_type == wind.kind.level_type;
    const bool partner = alike && name == (wind.kind.name == "u" ? "v" : "wdir");
    const bool useful = alike ? one_of(name, {"t", "pt", "q", "z", "gh", "h", "pres"})
                              : series.levels.size() > 1 && one_of(name, {"t", "q"});
    if (!(partner || useful) || std::ranges::any_of(all, [&](const Series& other) {
            return other.kind.name == name && on_levels_of(other, wind);
        }))
        return;
    const double absent =
        *std::ranges::find_if(wind.levels, [&](double level) { return !alike || !series.levels.contains(level); });
    const std::string fault =
        fmt::format("lacks some of the wind's levels, such as {:g} ({})", absent, wind.kind.level_type);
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
    if (wind != nullptr && !(wind->low() && *wind->levels.rbegin() <= 10)) inventory.lead = wind->low() ? 1 : 2;
    std::set<Time> times;
    for (const Series& series : all) {
        for (const double level : series.levels) {
            const auto field = fingerprint(fmt::format("{} {} {}", series.kind.name, series.kind.level_type, level));
            inventory.fields.insert(field);
            if (at_surface(series) && one_of(series.kind.name, {"z", "orog", "gh", "h", "HSURF", "lsm"}))
                inventory.fixed.insert(field);
        }
        if (inventory.lead == 2 && &series != wind) continue;
        for (const Place& place : series.places) times.insert(place.message->moment.time);
    }
    inventory.times.assign(times.begin(), times.end());
    return inventory;
}

std::vector<Quantity> grib_variables(const std::vector<std::string>& paths, Warnings& notes) {
    const std::vector<Series> all = series_of(paths);
    const Series* wind = best_wind(all);
    const Series& model = wind != nullptr ? *wind : all.front();
    const GribGrid& grid = model.kind.grid;
    const std::string& path = model.places.front().file->path;
    if (grid.nx == 0)
        throw InputError(
            "not-a-grid",
            fmt::format("{} is on a grid ({}) whose points do not run in whole rows", path, printable(grid.type)),
            "Download it on a latitude-longitude grid (grid: 0.25/0.25 for ERA5), or bring it to one with cdo "
            "remapbil.");
    check_extent(path, grid.nx, grid.ny, 1, 1);
    std::set<double> members;
    for (const Place& place : model.places) members.insert(place.message->member);
    const auto shared =
        std::make_shared<SharedGrid>(SharedGrid{model.places.front(), {members.begin(), members.end()}, {grid.hash}});
    std::vector<Quantity> variables = coordinates_of(model, shared);
    for (const Series& series : all) {
        const GribKind& kind = series.kind;
        // A sum or a mean gives way to the same field at single times.
        const auto replaces = [&](const Series& other) {
            return other.kind.step_type == "instant" && other.kind.name == kind.name &&
                   other.kind.level_type == kind.level_type && std::ranges::includes(other.levels, series.levels);
        };
        if (kind.step_type != "instant" && std::ranges::any_of(all, replaces)) continue;
        if (wind != nullptr && on_levels_of(series, *wind)) {
            variables.push_back(variable_of(series, shared, wind->levels));
        } else if (kind.level_type == "heightAboveGround" && kind.level_type != model.kind.level_type &&
                   kind.step_type == "instant" && one_of(kind.name, {"u", "v"})) {
            // Beside other kinds of level, the wind at each height becomes a field such as u100m.
            for (const double level : series.levels)
                variables.emplace_back(variable_of(series, shared, {level})).name += fmt::format("{:g}m", level);
        } else if (at_surface(series)) {
            variables.push_back(variable_of(series, shared, series.levels));
        } else if (wind != nullptr && wind->levels.size() > 1) {
            report_levels(series, *wind, all, notes);
        }
    }
    return variables;
}

}  // namespace twoscale
