#include "adapters/cf/timeline.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/netcdf/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Where a coordinate's value lies for a record, which counts through `dimensions` of `variable`.
std::size_t place_in(const Variable& coordinate, const Variable& variable, const std::vector<std::string>& dimensions,
                     std::size_t record) {
    std::size_t place = 0;
    for (std::size_t axis = variable.rank(); axis-- > 0;) {
        if (!one_of(variable.dimensions[axis], dimensions)) continue;
        std::size_t stride = 1;
        for (std::size_t own = coordinate.rank(); own-- > 0; stride *= coordinate.shape[own]) {
            if (coordinate.dimensions[own] == variable.dimensions[axis])
                place += stride * (record % variable.shape[axis]);
        }
        record /= variable.shape[axis];
    }
    return place;
}

/// Whether a time is a forecast's start by cfgrib's fixed long_name, which cdo keeps when it replaces the
/// standard_name.
bool described_as_start(const Dataset& file, const Variable& time) {
    return file.text(&time, "long_name") == "initial time of forecast";
}

}  // namespace

Timelines::Timelines(Dataset& file) : file_(file) {
    for (const Variable* variable : file.variables()) {
        if (variable->value_size() == 0 || variable->rank() > 2) continue;
        const std::string standard = file.text(variable, "standard_name");
        const std::string units = file.text(variable, "units");
        const std::string name = lower(variable->name);
        const bool dated = contains(units, " since ") || contains(units, " as %");
        if (standard == "forecast_reference_time" ||
            (dated && one_of(name, {"forecast_reference_time", "reftime", "reference_time", "init_time", "initial_time",
                                    "analysis_time"}))) {
            reference_.push_back(variable);
        } else if (!dated && (standard == "forecast_period" || one_of(name, {"step", "forecast_period", "leadtime"}) ||
                              (one_of(name, {"lead_time", "lead", "forecast_hour", "prediction_timedelta"}) &&
                               convertible(units, "s")))) {
            lead_.push_back(variable);
        } else if (contains(name, "bnds") || contains(name, "bounds")) {
            continue;
        } else if (standard == "time" ||
                   (dated && (name == "valid_time" || (variable->rank() < 2 && standard.empty() &&
                                                       (variable->rank() == 1 || contains(name, "time")))))) {
            valid_.push_back(variable);
        }
    }
}

const Variable* Timelines::best(const std::vector<const Variable*>& candidates, const Variable& variable) const {
    const auto listed = words(file_.text(&variable, "coordinates"));
    const auto merit = [&](const Variable* one) {
        return std::tuple(one->rank(), one->name == "valid_time", file_.text(one, "standard_name") == "time",
                          one->dimensions == std::vector{one->name}, one_of(one->name, listed));
    };
    const Variable* found = nullptr;
    for (const Variable* one : candidates) {
        const bool applies = std::all_of(one->dimensions.begin(), one->dimensions.end(),
                                         [&](const std::string& name) { return one_of(name, variable.dimensions); });
        if (applies && (found == nullptr || merit(one) > merit(found))) found = one;
    }
    return found;
}

std::vector<Time> Timelines::decode(const Variable& values, const Variable& coordinate) {
    // Bounds should have their coordinate's unit or none, but a writer may give them another, with or without a date.
    std::string units = file_.text(&coordinate, "units");
    const std::string own = file_.text(&values, "units");
    if (contains(own, " since ") || contains(own, " as %")) {
        units = own;
    } else if (contains(units, " since ") && convertible(own, "s")) {
        units = own + units.substr(units.find(" since "));
    }
    return decode_times(file_.read_all(values), units, file_.text(&coordinate, "calendar"),
                        file_.path() + ": " + printable(values.name));
}

std::vector<Period> Timelines::periods(const Variable& valid, const std::vector<Time>& times) {
    const Variable* limits = file_.find(file_.text(&valid, "bounds"));
    const std::vector<Time> bounds = limits != nullptr ? decode(*limits, valid) : std::vector<Time>();
    if (bounds.size() != 2 * times.size()) return {};
    std::vector<Period> all;
    bool spans = false;
    for (std::size_t n = 0; n < times.size(); ++n) {
        const auto [from, to] = all.emplace_back(std::minmax(bounds[2 * n], bounds[2 * n + 1]));
        spans = spans || to > from;
        if (to == from || std::max(from - times[n], times[n] - to) <= to - from) continue;
        throw InputError("wrong-time-bounds",
                         fmt::format("{}: {} puts {} between {} and {}", file_.path(), printable(limits->name),
                                     iso_time(times[n]), iso_time(from), iso_time(to)),
                         "Give the bounds the units that they are in, or remove the time's bounds attribute.");
    }
    // Some tools give every time bounds of no length, which says nothing.
    return spans ? all : std::vector<Period>();
}

Moments Timelines::moments(const Variable& variable, const std::vector<std::string>& dimensions,
                           const std::array<const Variable*, 3>& coordinates) {
    const auto [valid, reference, lead] = coordinates;
    double count = 1;
    for (std::size_t axis = 0; axis < variable.rank(); ++axis)
        count *= one_of(variable.dimensions[axis], dimensions) ? static_cast<double>(variable.shape[axis]) : 1;
    if (count > most_records) check_extent(file_.path(), 3, 3, 1, static_cast<std::size_t>(std::min(count, 1e18)));
    for (const Variable* coordinate : {valid, reference}) {
        if (coordinate == nullptr) continue;
        const bool climatology = !file_.text(coordinate, "climatology").empty();
        if (!climatology && file_.numbers(coordinate, "month_lengths").empty()) continue;
        throw InputError("unreal-calendar",
                         file_.path() + (climatology ? " holds a climatology" : " has a calendar of its own") +
                             ", whose times are not real ones",
                         "Give the weather itself, hour by hour.");
    }
    const std::vector<Time> times = valid != nullptr ? decode(*valid, *valid) : std::vector<Time>();
    const std::vector<Time> starts = reference != nullptr ? decode(*reference, *reference) : std::vector<Time>();
    const std::vector<Period> bounds = valid != nullptr ? periods(*valid, times) : std::vector<Period>();
    std::vector<double> leads = lead != nullptr ? file_.read_all(*lead) : std::vector<double>();
    if (lead != nullptr) UnitConversion(file_.text(lead, "units"), "s", file_.path() + ": " + lead->name).apply(leads);

    // cdo drops the lead time that cfgrib wrote. And a time with no standard name may be either, beside a lead time.
    const bool unclear = valid == nullptr  ? lead == nullptr
                         : lead == nullptr ? described_as_start(file_, *valid)
                                           : valid->name != "valid_time" && file_.text(valid, "standard_name").empty();

    auto all = std::make_shared<std::vector<Moment>>(static_cast<std::size_t>(count));
    for (std::size_t record = 0; record < all->size(); ++record) {
        const auto at = [&](const Variable* coordinate) { return place_in(*coordinate, variable, dimensions, record); };
        Moment& moment = (*all)[record];
        if (lead != nullptr && !(std::abs(leads.at(at(lead))) < 1e10))
            throw InputError("missing-time", file_.path() + ": " + lead->name + " holds a fill value",
                             "Cut off that time.");
        const Time ahead = lead != nullptr ? std::llround(leads.at(at(lead))) : 0;
        moment.time = valid != nullptr ? times.at(at(valid)) : starts.at(at(reference)) + ahead;
        if (reference != nullptr || lead != nullptr)
            moment.start = reference != nullptr ? starts.at(at(reference)) : moment.time - ahead;
        moment.may_be_start = unclear && (lead == nullptr || ahead != 0);
        if (moment.start > moment.time) moment.start = unknown_start;
        if (!bounds.empty()) moment.period = bounds[at(valid)];
    }
    return all;
}

Timeline Timelines::of(const Variable& variable) {
    // Only fields have times, and coordinates do not.
    const auto among = [&](const auto& list) { return std::find(list.begin(), list.end(), &variable) != list.end(); };
    if (variable.rank() < 2 || among(valid_) || among(reference_) || among(lead_)) return {};
    const Variable* valid = best(valid_, variable);
    const Variable* reference = best(reference_, variable);
    const Variable* lead = best(lead_, variable);
    if (valid != nullptr && lead != nullptr && reference == nullptr) {
        // A time that the period runs across is the forecast's start, whatever it is called. So is WeatherBench's.
        const bool across = lead->rank() == 1 && !one_of(lead->dimensions.front(), valid->dimensions);
        const bool bench =
            lead->name == "prediction_timedelta" && valid->name == "time" && file_.text(valid, "standard_name").empty();
        if (across || bench || described_as_start(file_, *valid)) reference = std::exchange(valid, nullptr);
    }
    if (valid == nullptr && (reference == nullptr || (lead == nullptr && !(valid_.empty() && lead_.empty()))))
        return {};
    if (valid != nullptr && (reference != nullptr || (lead != nullptr && file_.text(lead, "units").empty())))
        lead = nullptr;
    const std::array coordinates{valid, reference, lead};
    Timeline timeline;
    for (const std::string& name : variable.dimensions) {
        if (std::any_of(coordinates.begin(), coordinates.end(),
                        [&](const Variable* one) { return one != nullptr && one_of(name, one->dimensions); }))
            timeline.dimensions.push_back(name);
    }
    Moments& kept = known_[{coordinates, timeline.dimensions}];
    if (!kept) kept = moments(variable, timeline.dimensions, coordinates);
    timeline.moments = kept;
    return timeline;
}

}  // namespace twoscale
