#include "adapters/wrf/streams.hpp"

#include <netcdf.h>

#include "adapters/wrf/domain.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_fixed(const std::string& name) {
    return name.starts_with("XLAT") || name.starts_with("XLONG") || name.starts_with("MAPFAC") ||
           one_of(name, {"HGT", "LANDMASK", "XLAND", "LU_INDEX", "F", "PHB", "PB", "MUB", "ZNW", "U_BASE", "V_BASE"});
}

/// Lists the variables without their attributes, which are slow to read where there are hundreds of variables.
std::vector<std::string> names_in(const Dataset& file) {
    std::vector<std::string> names;
    std::array<char, NC_MAX_NAME + 1> name{};
    while (nc_inq_varname(file.id(), static_cast<int>(names.size()), name.data()) == NC_NOERR)
        names.emplace_back(name.data());
    return names;
}

/// A file of fixed fields may have no time. Its moments are then null.
Timeline timeline_of(Dataset& file) {
    Timeline timeline;
    std::size_t records = 1;
    for (const char* name : {"time", "Times", "XTIME", "Time"}) {
        if (int id = 0;
            nc_inq_dimid(file.id(), name, &id) == NC_NOERR && nc_inq_dimlen(file.id(), id, &records) == NC_NOERR)
            timeline.dimensions = {name};
    }
    const auto names = names_in(file);
    const bool changes = std::any_of(names.begin(), names.end(), [](const std::string& name) {
        return !is_fixed(name) && !one_of(name, {"Times", "XTIME"});
    });
    if (!changes && records == 1) return timeline;
    check_extent(file.path(), 3, 3, 1, records);
    const auto moments = std::make_shared<std::vector<Moment>>();
    const Time start = read_wrf_start(file).value_or(unknown_start);
    for (const Time time : read_wrf_times(file, records)) moments->push_back({time, start});
    timeline.moments = moments;
    return timeline;
}

}  // namespace

Inventory wrf_inventory(const std::string& path) {
    Dataset file(path, false);
    Inventory inventory;
    // A stream that only repeats the winds adds to the one that has the heights too.
    if (file.find("U") != nullptr) inventory.lead = file.find("PH") != nullptr ? 2 : 1;
    for (const std::string& name : names_in(file)) {
        inventory.fields.insert(fingerprint(name));
        if (is_fixed(name)) inventory.fixed.insert(fingerprint(name));
    }
    // Another model's file is left for the reader to refuse.
    if (file.find("Times") == nullptr && !known(file.number(nullptr, "DX")) && inventory.lead == 0) return inventory;
    if (const Moments moments = timeline_of(file).moments) {
        for (const Moment& moment : *moments) inventory.times.push_back(moment.time);
    }
    return inventory;
}

std::shared_ptr<View> join_streams(const FileGroup& files, bool direct) {
    Attributes global;
    std::vector<Piece> pieces;
    for (const std::string& path : files) {
        const auto file = std::make_shared<Dataset>(path, direct);
        if (path == files.front()) global = file->attributes();
        if (file->ends_in_partial_record()) global.texts["cut_short"] = path;
        for (const char* name : {"GRID_ID", "DX"}) {
            if (!(std::abs(file->number(nullptr, name) - global.number(name)) > 0.01)) continue;
            throw InputError("different-grids",
                             path + " is of another domain than " + files.front() + ": its " + name + " differs",
                             "Give the streams of one domain.");
        }
        const Timeline timeline = timeline_of(*file);
        const auto own = pieces_of(file, [&](const Variable& variable) {
            const bool timed = timeline.dimensions.empty()
                                   ? variable.rank() > 1
                                   : variable.rank() > 0 && variable.dimensions.front() == timeline.dimensions.front();
            return timed ? timeline : Timeline();
        });
        pieces.insert(pieces.end(), own.begin(), own.end());
    }
    const auto found = std::find_if(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.name == "U"; });
    const Piece wind = found != pieces.end() ? *found : Piece{files.front()};
    return std::make_shared<View>(std::move(global), std::move(pieces), wind,
                                  [](const Piece& piece) { return is_fixed(piece.name); });
}

}  // namespace twoscale
