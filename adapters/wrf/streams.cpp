#include "adapters/wrf/streams.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include "adapters/cf/timeline.hpp"
#include "adapters/gridded/frames.hpp"
#include "adapters/netcdf/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool is_fixed(const std::string& name) {
    return name.starts_with("XLAT") || name.starts_with("XLONG") || name.starts_with("MAPFAC") ||
           one_of(name, {"HGT", "LANDMASK", "XLAND", "LU_INDEX", "F", "COSALPHA", "PHB", "PB", "MUB", "P_TOP", "P00",
                         "ZNU", "ZNW", "U_BASE", "V_BASE"});
}

/// Tools that rewrite the surface's fields may put their names in lower case.
const Variable* variable_in(Dataset& file, const std::string& name) {
    const Variable* variable = file.find(name);
    return variable == nullptr && one_of(name, {"UST", "ZNT", "PBLH", "HFX"}) ? file.find(lower(name)) : variable;
}

/// The first time of the whole simulation, which a restart keeps.
Time simulation_start(const Dataset& file) {
    return parse_time(file.text(nullptr, "SIMULATION_START_DATE"))
        .value_or(parse_time(file.text(nullptr, "START_DATE")).value_or(unknown_start));
}

/// Empty if the file gives no times.
std::vector<Moment> moments_in(Dataset& file) {
    const Variable* texts = file.find("Times");
    std::vector<Moment> moments;
    if (texts == nullptr || texts->value_size() > 0) {
        moments = wrf_numeric_times(file);
    } else {
        for (const Time time : times_in_text(file, *texts)) moments.push_back({time});
    }
    const Time start = simulation_start(file);
    const bool starts_first = std::ranges::all_of(moments, [&](const Moment& moment) { return start <= moment.time; });
    for (Moment& moment : moments) moment.start = starts_first ? start : unknown_start;
    return moments;
}

/// One of the marks that the streams of a domain share: an attribute, a dimension's length or a variable's first value.
double mark_of(Dataset& file, const char* name) {
    std::size_t length = 0;
    if (int id = 0; nc_inq_dimid(file.id(), name, &id) == NC_NOERR && nc_inq_dimlen(file.id(), id, &length) == NC_NOERR)
        return static_cast<double>(length);
    const Variable* variable = file.find(name);
    return variable != nullptr && variable->rank() < 4 ? file.read(*variable, {}, {1, 1, 1}).front()
                                                       : file.number(nullptr, name);
}

[[noreturn]] void refuse_times(const Dataset& file) {
    throw InputError("no-times", file.path() + " has frames whose times neither Times nor XTIME gives",
                     "Keep Times or XTIME when you cut the output. The file's name is not read.");
}

void check_dimension_order(const Dataset& file, const Variable& variable) {
    constexpr std::array order{"Time", "bottom_top", "south_north", "west_east"};
    std::vector<std::size_t> places;
    for (const std::string& dimension : variable.dimensions) {
        for (std::size_t n = 0; n < order.size(); ++n) {
            if (dimension.starts_with(order.at(n))) places.push_back(n);
        }
    }
    if (std::ranges::is_sorted(places) && variable.rank() <= order.size()) return;
    throw InputError("wrong-dimensions",
                     fmt::format("{}: {} has the dimensions ({}), which are not in the order that WRF writes",
                                 file.path(), variable.name, printable(join(variable.dimensions))),
                     "Put them back with ncpdq -a "
                     "Time,bottom_top,bottom_top_stag,south_north,south_north_stag,west_east,west_east_stag.");
}

}  // namespace

std::vector<Moment> wrf_numeric_times(Dataset& file) {
    for (const char* name : {"XTIME", "Times", "Time", "time"}) {
        if (file.find(name) == nullptr || file.find(name)->value_size() == 0) continue;
        Variable time = *file.find(name);
        std::string& units = time.attributes.texts["units"];
        if (!has_dates(units) || contains(units, "simulation")) {
            // WRF's own XTIME counts minutes from the start, and older versions say so only in its description.
            const Time start = simulation_start(file);
            if (time.name != "XTIME" || start == unknown_start || !(units.empty() || lower(units).starts_with("min")))
                continue;
            units = "minutes since " + wrf_time(start);
        }
        time.attributes.texts.try_emplace("calendar", "proleptic_gregorian");
        return coordinate_moments(file, time);
    }
    return {};
}

Inventory wrf_inventory(const std::string& path) {
    Dataset file(path, false);
    Inventory inventory;
    // A stream that only repeats the winds adds to the one that has the heights too.
    if (file.find("U") != nullptr) inventory.lead = file.find("PH") != nullptr ? 2 : 1;
    // Only the names are listed, since attributes are slow to read where there are hundreds of variables.
    std::array<char, NC_MAX_NAME + 1> name{};
    for (int id = 0; nc_inq_varname(file.id(), id, name.data()) == NC_NOERR; ++id) {
        inventory.fields.insert(fingerprint(name.data()));
        if (is_fixed(name.data())) inventory.fixed.insert(fingerprint(name.data()));
    }
    // Another model's file is left for the reader to refuse.
    if (file.find("Times") == nullptr && !known(file.number(nullptr, "DX")) && inventory.lead == 0) return inventory;
    for (const Moment& moment : moments_in(file)) inventory.times.push_back(moment.time);
    if (inventory.times.empty() && inventory.fields != inventory.fixed) refuse_times(file);
    return inventory;
}

WrfStreams::WrfStreams(const FileGroup& group, bool direct, Warnings& notes, bool timed) : notes_(notes) {
    static const std::vector<std::string> dimensions =
        words("Time DateStrLen west_east west_east_stag south_north south_north_stag bottom_top bottom_top_stag");
    for (const std::string& path : group) {
        Dataset& file = *files_.emplace_back(std::make_shared<Dataset>(path, direct, dimensions));
        // Times comes first in a frame, so it has the most frames if the run was killed, and is described first.
        moments_.push_back(std::make_shared<std::vector<Moment>>(timed ? moments_in(file) : std::vector<Moment>()));
        warn_of_partial_frame(file, notes);
        for (const char* name : {"GRID_ID", "DX", "west_east", "south_north", "XLAT", "XLONG"}) {
            if (files_.size() == 1 || coordinates_agree(mark_of(file, name), mark_of(first(), name))) continue;
            throw InputError("different-grids",
                             fmt::format("{} is on another grid than {}: its {} differs", path, group.front(), name),
                             "Give the streams of one domain, and cut them alike.");
        }
    }
}

bool WrfStreams::has(const std::string& name) const {
    return std::ranges::any_of(files_, [&](const auto& file) { return variable_in(*file, name) != nullptr; });
}

Quantity WrfStreams::part(std::size_t stream, const Variable& variable) const {
    const std::shared_ptr<Dataset>& file = files_[stream];
    check_dimension_order(*file, variable);
    const bool timed = variable.rank() > 0 && contains(lower(variable.dimensions.front()), "time");
    const std::size_t records = timed ? variable.shape.front() : 1;
    Quantity quantity = quantity_of(file, variable, {timed ? variable.dimensions.front() : ""}, moments_[stream]);
    if (const std::size_t rank = quantity.rank(); rank >= 2)
        check_extent(file->path(), quantity.shape[rank - 1], quantity.shape[rank - 2], rank > 2 ? quantity.shape[0] : 1,
                     records);
    quantity.fixed = is_fixed(variable.name);
    if (records == quantity.moments->size()) return quantity;
    if (!quantity.fixed) refuse_times(*file);
    quantity = quantity_of(file, variable, {}, nullptr);
    return timed ? pinned(quantity, 0, 0) : quantity;
}

Quantity WrfStreams::find(const std::string& name, const std::string& unit) const {
    std::vector<Quantity> parts;
    for (std::size_t stream = 0; stream < files_.size(); ++stream) {
        const Variable* variable = variable_in(*files_[stream], name);
        if (variable == nullptr) continue;
        Quantity& quantity = parts.emplace_back(part(stream, *variable));
        // WRF's own spellings vary, and not all are known to UDUNITS. Its temperatures are differences from 300 K.
        const std::string own = quantity.text("units");
        if (!own.empty() && !unit.empty() && unit != "K" && convertible(own, unit))
            quantity = converted(std::move(quantity), own, unit);
        quantity.unit = unit;
    }
    return parts.empty() ? Quantity() : joined(parts, moments(), notes_);
}

}  // namespace twoscale
