#include "adapters/cf/timeline.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/netcdf/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The kinds of coordinate that give a field its time, and for a field the one of each kind that it has, if any.
enum TimeKind { Valid, Reference, Lead, NoTime };
using TimeCoordinates = std::array<const Variable*, 3>;

TimeKind time_kind(const Variable& variable) {
    if (variable.value_size() == 0 || variable.rank() > 2) return NoTime;
    const std::string standard = variable.attributes.text("standard_name");
    const std::string units = variable.attributes.text("units");
    const std::string name = lower(variable.name);
    const bool dated = has_dates(units);
    if (standard == "forecast_reference_time" ||
        (dated && one_of(name, {"forecast_reference_time", "reftime", "reference_time", "init_time", "initial_time",
                                "analysis_time"})))
        return Reference;
    if (!dated &&
        (standard == "forecast_period" || one_of(name, {"step", "forecast_period", "leadtime"}) ||
         (one_of(name, {"lead_time", "lead", "forecast_hour", "prediction_timedelta"}) && convertible(units, "s"))))
        return Lead;
    if (contains(name, "bnds") || contains(name, "bounds")) return NoTime;
    const bool plain = standard.empty() && (variable.rank() == 1 || (variable.rank() == 0 && contains(name, "time")));
    return standard == "time" || (dated && (name == "valid_time" || plain)) ? Valid : NoTime;
}

/// Whether a time is a forecast's start by cfgrib's fixed long_name, which cdo keeps when it replaces the
/// standard_name.
bool described_as_start(const Variable& time) {
    return time.attributes.text("long_name") == "initial time of forecast";
}

/// The best of some coordinates that lies along a field's dimensions; null if none does.
const Variable* best_coordinate(const std::vector<const Variable*>& candidates, const Variable& field) {
    const auto listed = words(field.attributes.text("coordinates"));
    const auto merit = [&](const Variable* one) {
        return std::tuple(one->rank(), one->name == "valid_time", one->attributes.text("standard_name") == "time",
                          one->dimensions == std::vector{one->name}, one_of(one->name, listed));
    };
    const Variable* found = nullptr;
    for (const Variable* one : candidates) {
        if (std::ranges::all_of(one->dimensions,
                                [&](const std::string& name) { return one_of(name, field.dimensions); }) &&
            (found == nullptr || merit(one) > merit(found)))
            found = one;
    }
    return found;
}

TimeCoordinates coordinates_for(const Variable& field, const std::array<std::vector<const Variable*>, 4>& kinds) {
    const Variable* valid = best_coordinate(kinds[Valid], field);
    const Variable* reference = best_coordinate(kinds[Reference], field);
    const Variable* lead = best_coordinate(kinds[Lead], field);
    if (valid != nullptr && lead != nullptr && reference == nullptr) {
        // A time that the period runs across is the forecast's start, whatever it is called. So is WeatherBench's.
        const bool across = lead->rank() == 1 && !one_of(lead->dimensions.front(), valid->dimensions);
        const bool bench = lead->name == "prediction_timedelta" && valid->name == "time" &&
                           valid->attributes.text("standard_name").empty();
        if (across || bench || described_as_start(*valid)) reference = std::exchange(valid, nullptr);
    }
    if (valid == nullptr &&
        (reference == nullptr || (lead == nullptr && !(kinds[Valid].empty() && kinds[Lead].empty()))))
        return {};
    const bool needs_lead =
        valid == nullptr || (reference == nullptr && lead != nullptr && !lead->attributes.text("units").empty());
    return {valid, reference, needs_lead ? lead : nullptr};
}

/// Where a coordinate's value lies for a record, which counts through `dimensions` of `field`.
std::size_t place_in(const Variable& coordinate, const Variable& field, const std::vector<std::string>& dimensions,
                     std::size_t record) {
    std::size_t place = 0;
    for (std::size_t axis = field.rank(); axis-- > 0;) {
        if (!one_of(field.dimensions[axis], dimensions)) continue;
        std::size_t stride = 1;
        for (std::size_t own = coordinate.rank(); own-- > 0; stride *= coordinate.shape[own]) {
            if (coordinate.dimensions[own] == field.dimensions[axis]) place += stride * (record % field.shape[axis]);
        }
        record /= field.shape[axis];
    }
    return place;
}

Moments field_moments(Dataset& file, const Variable& field, const std::vector<std::string>& dimensions,
                      const TimeCoordinates& coordinates) {
    const auto [valid, reference, lead] = coordinates;
    double count = 1;
    for (std::size_t axis = 0; axis < field.rank(); ++axis)
        count *= one_of(field.dimensions[axis], dimensions) ? static_cast<double>(field.shape[axis]) : 1;
    if (count > most_records) check_extent(file.path(), 3, 3, 1, static_cast<std::size_t>(std::min(count, 1e18)));
    const std::vector<Moment> times = valid != nullptr ? coordinate_moments(file, *valid) : std::vector<Moment>();
    const std::vector<Moment> starts =
        reference != nullptr ? coordinate_moments(file, *reference) : std::vector<Moment>();
    std::vector<double> leads = lead != nullptr ? file.read_all(*lead) : std::vector<double>();
    if (lead != nullptr) UnitConversion(file.text(lead, "units"), "s", file.path() + ": " + lead->name).apply(leads);
    if (!std::ranges::all_of(leads, [](double seconds) { return std::abs(seconds) < 1e10; }))
        throw InputError("missing-time", file.path() + ": a forecast period holds a fill value", "Cut off that time.");
    // cdo drops the lead time that cfgrib wrote. And a time with no standard name may be either, beside a lead time.
    const bool unclear = valid == nullptr  ? lead == nullptr
                         : lead == nullptr ? described_as_start(*valid)
                                           : valid->name != "valid_time" && file.text(valid, "standard_name").empty();
    auto all = std::make_shared<std::vector<Moment>>();
    for (std::size_t record = 0; record < static_cast<std::size_t>(count); ++record) {
        const auto at = [&](const Variable* coordinate) { return place_in(*coordinate, field, dimensions, record); };
        const Time ahead = lead != nullptr ? std::llround(leads.at(at(lead))) : 0;
        Moment& moment =
            all->emplace_back(valid != nullptr ? times.at(at(valid)) : Moment{starts.at(at(reference)).time + ahead});
        const Time start = reference != nullptr ? starts.at(at(reference)).time
                           : lead != nullptr    ? moment.time - ahead
                                                : unknown_start;
        if (start <= moment.time) moment.start = start;
        moment.may_be_start = unclear && (lead == nullptr || ahead != 0);
    }
    return all;
}

}  // namespace

std::vector<Moment> coordinate_moments(Dataset& file, const Variable& time) {
    if (!file.text(&time, "climatology").empty() || !file.numbers(&time, "month_lengths").empty())
        throw InputError(
            "unreal-calendar",
            file.path() + " holds a climatology, or has a calendar of its own, and its times are not real ones",
            "Give the weather itself, hour by hour.");
    const auto decode = [&](const Variable& values, const std::string& units) {
        return decode_times(file.read_all(values), units, file.text(&time, "calendar"),
                            file.path() + ": " + printable(values.name));
    };
    std::string units = file.text(&time, "units");
    std::vector<Moment> moments;
    for (const Time value : decode(time, units)) moments.push_back({value});
    const Variable* limits = time_kind(time) != Reference ? file.find(file.text(&time, "bounds")) : nullptr;
    if (limits == nullptr) return moments;
    // Bounds should have their coordinate's unit or none, but a writer may give them another, with or without a date.
    const std::string own = file.text(limits, "units");
    if (contains(units, " since ") && convertible(own, "s")) units = own + units.substr(units.find(" since "));
    const std::vector<Time> bounds = decode(*limits, has_dates(own) ? own : units);
    bool spans = false;
    for (std::size_t n = 0; n < moments.size() && bounds.size() == 2 * moments.size(); ++n) {
        const auto [from, to] = moments[n].period = std::minmax(bounds[2 * n], bounds[2 * n + 1]);
        spans = spans || to > from;
        if (to == from || std::max(from - moments[n].time, moments[n].time - to) <= to - from) continue;
        throw InputError("wrong-time-bounds",
                         fmt::format("{}: {} puts {} between {} and {}", file.path(), printable(limits->name),
                                     iso_time(moments[n].time), iso_time(from), iso_time(to)),
                         "Give the bounds the units that they are in, or remove the time's bounds attribute.");
    }
    // Some tools give every time bounds of no length, which says nothing.
    for (Moment& moment : moments) moment.period = spans ? moment.period : unknown_period;
    return moments;
}

std::vector<Quantity> timed_variables_of(const std::shared_ptr<Dataset>& file) {
    std::array<std::vector<const Variable*>, 4> kinds;
    for (const Variable* variable : file->variables()) kinds.at(time_kind(*variable)).push_back(variable);
    std::map<std::pair<TimeCoordinates, std::vector<std::string>>, Moments> timelines;
    std::vector<Quantity> all;
    for (const Variable* variable : file->variables()) {
        if ((variable->value_size() == 0 && variable->rank() > 0) || variable->rank() >= most_dimensions) continue;
        const bool field = variable->rank() >= 2 && time_kind(*variable) == NoTime;
        const TimeCoordinates coordinates = field ? coordinates_for(*variable, kinds) : TimeCoordinates{};
        std::vector<std::string> dimensions = variable->dimensions;
        std::erase_if(dimensions, [&](const std::string& name) {
            return std::ranges::none_of(
                coordinates, [&](const Variable* one) { return one != nullptr && one_of(name, one->dimensions); });
        });
        Moments& moments = timelines[{coordinates, dimensions}];
        if (!moments && coordinates != TimeCoordinates{})
            moments = field_moments(*file, *variable, dimensions, coordinates);
        all.push_back(quantity_of(file, *variable, dimensions, moments));
    }
    return all;
}

}  // namespace twoscale
