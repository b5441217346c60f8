#include "adapters/cf/flux.hpp"

#include <fmt/format.h>

#include "adapters/cf/methods.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Kind = Flux::Kind;

Kind stated_kind(const Quantity& flux, const Quantity& wind, bool has_periods) {
    const std::string step = flux.text("GRIB_stepType");
    const std::string method = time_method(flux.attributes);
    if (one_of(flux.unit, {"Pa s", "J m-2"}) || step == "accum" || method == "sum") return Kind::Sum;
    if (method == "point") return Kind::Instant;
    if (step.starts_with("avg") || flux.standard_name().starts_with("mean_")) return Kind::Mean;
    // A flux that was averaged with the winds belongs to their times.
    if (method == "mean" && (has_periods || time_method(wind.attributes) != "mean")) return Kind::Mean;
    // cdo and wgrib2 drop GRIB's mark of a mean, and NCEP's means have the names of its values at one time.
    const bool from_grib =
        one_of(flux.name, words(flux.text("param").empty() ? "UFLX_surface SHTFL_surface" : "uflx shtfl ishf"));
    return from_grib && step.empty() ? Kind::Mean : Kind::Instant;
}

/// ERA5's NetCDF files state no periods. Its sums and means are over an hour, and its ensemble's over three, however
/// far apart the times are. The files are known by ECMWF's names on a global model's grid, and by one of three marks:
/// an analysis for the winds, an expver, or the epoch of the older downloads. Others get 0.
Time era5_period(const Catalogue& catalogue, const Quantity& flux) {
    const Moment first = flux.moments ? flux.moments->front() : Moment();
    const bool forecast = first.start != unknown_start && first.start != first.time;
    const bool marked = catalogue.wind.text("GRIB_dataType") == "an" || !flux.text("has_expver").empty() ||
                        (!forecast && catalogue.named("time").text("units").starts_with("hours since 1900-"));
    if (!marked || !one_of(flux.name, {"ewss", "metss", "avg_iews", "sshf", "msshf", "avg_ishf"}) ||
        one_of(flux.text("GRIB_gridType"), {"lambert", "polar_stereographic", "rotated_ll"}))
        return 0;
    return catalogue.wind.text("in_ensemble").empty() ? 3600 : 3 * 3600;
}

/// The period of a sum that runs from its forecast's start, and begins anew after each `cycle` unless that is 0.
Period since_start(const Moment& moment, Time cycle) {
    const Time time = moment.time;
    if (time == moment.start || (cycle == 0 && moment.start == unknown_start)) return unknown_period;
    // Without a reference time, the cycles count from 00 UTC.
    const Time origin = moment.start == unknown_start ? 0 : moment.start;
    return {cycle > 0 ? time - 1 - ((time - origin - 1) % cycle + cycle) % cycle : origin, time};
}

}  // namespace

Flux flux_of(const Catalogue& catalogue, const Quantity& quantity, const std::string& key, const std::string& setting,
             Time length) {
    const std::vector<Moment>& moments = *catalogue.wind.moments;
    const auto stated = [&](std::size_t record) {
        return quantity.moments ? (*quantity.moments)[record].period : unknown_period;
    };
    Flux flux{.setting = setting};
    bool running = false;  // two stated periods share their start
    for (std::size_t record = 0; record < moments.size(); ++record) {
        if (stated(record) == unknown_period) continue;
        flux.has_periods = true;
        running = running || (record > 0 && stated(record - 1).first == stated(record).first);
    }
    const Kind own = flux.kind = stated_kind(quantity, catalogue.wind, flux.has_periods);
    if (setting == "instant") flux.kind = Kind::Instant;
    if (setting == "mean_since_start") flux.kind = Kind::Mean;
    if (setting == "since_start" || (setting == "per_step" && own == Kind::Instant)) flux.kind = Kind::Sum;
    if (flux.kind == Kind::Instant) {
        flux.settled = setting != "auto" || !described_with(quantity.attributes, {"accumulated", "meansince",
                                                                                  "averagesince", "averagedsince"});
        return flux;
    }
    const Time step = length > 0 ? length : era5_period(catalogue, quantity);
    // A sum is empty at its forecast's start.
    flux.settled = setting != "auto" || flux.has_periods || step > 0 ||
                   (moments.size() == 1 && moments[0].time == moments[0].start);
    bool overruled = own != flux.kind && (own != Kind::Instant || time_method(quantity.attributes) == "point" ||
                                          quantity.text("GRIB_stepType") == "instant");
    for (std::size_t record = 0; const Moment& moment : moments) {
        Period& period = flux.periods.emplace_back(stated(record++));
        const auto [from, to] = period;
        if (setting.ends_with("since_start")) {
            if (!running || length > 0 || moment.start != unknown_start) period = since_start(moment, length);
        } else if (!flux.has_periods || (setting == "per_step" && (length > 0 || running))) {
            period = step > 0 ? Period{moment.time - step, moment.time} : unknown_period;
        }
        overruled = overruled || (to > from && period.first != from);
    }
    if (overruled)
        flux.notes.add("period-overruled",
                       fmt::format("The case overrules what the files state of how {} is summed or averaged. Unless "
                                   "they are wrong, remove cf.{} and cf.accumulation_period.",
                                   printable(quantity.name), key));
    if (setting == "mean_since_start" && length == 0 && !running && moments[0].start == unknown_start)
        flux.notes.add(
            "assumed-start",
            "The files give no forecast's reference time, so means are taken to run from the first time. If they began "
            "earlier, keep the reference time in the files, or set cf.accumulation_period.");
    return flux;
}

void refuse_period(const Quantity& quantity, const std::string& key) {
    throw InputError(
        "unstated-period",
        quantity.source() + " may be summed or averaged in time, and the file does not say over what period",
        fmt::format("Set cf.{} to per_step, since_start (as HARMONIE-AROME writes it), mean_since_start (as ICON and "
                    "GFS do) or instant. Set cf.accumulation_period too if the period is not the output step (1h for "
                    "ERA5), or if it begins anew (6h for GFS).",
                    key));
}

}  // namespace twoscale
