#include "adapters/cf/flux.hpp"

#include <fmt/format.h>

#include "adapters/cf/methods.hpp"
#include "adapters/cf/vocabulary.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

Flux::Flux(const Catalogue& catalogue, const Quantity& quantity, std::string key, std::string setting, Time length)
    : catalogue_(&catalogue), quantity_(quantity), key_(std::move(key)), setting_(std::move(setting)), length_(length) {
    for (std::size_t record = 0; record < catalogue.records; ++record) {
        if (stated(record) == unknown_period) continue;
        has_periods_ = true;
        running_ = running_ || (record > 0 && stated(record - 1).first == stated(record).first);
    }
    kind_ = stated_kind();
    if (setting_ == "instant") kind_ = Kind::Instant;
    if (setting_ == "mean_since_start") kind_ = Kind::Mean;
    if (setting_ == "since_start" || (setting_ == "per_step" && kind_ == Kind::Instant)) kind_ = Kind::Sum;
    era5_length_ = era5_length();
}

Period Flux::stated(std::size_t record) const {
    const Moment* moment = catalogue_->view.moment(*quantity_.variable, record);
    return moment != nullptr ? moment->period : unknown_period;
}

Flux::Kind Flux::stated_kind() const {
    const Attributes& own = quantity_.attributes();
    const std::string step = own.text("GRIB_stepType");
    const std::string method = time_method(own);
    if (one_of(quantity_.unit, {"Pa s", "J m-2"}) || step == "accum" || method == "sum") return Kind::Sum;
    if (method == "point") return Kind::Instant;
    if (step.starts_with("avg") || quantity_.standard_name.starts_with("mean_")) return Kind::Mean;
    // A flux that was averaged with the winds belongs to their times.
    if (method == "mean" && (has_periods_ || time_method(catalogue_->u.attributes()) != "mean")) return Kind::Mean;
    // cdo and wgrib2 drop GRIB's mark of a mean, and NCEP's means have the names of its values at one time.
    const std::string name = quantity_.name();
    const bool converted = own.text("param").empty() ? one_of(name, {"UFLX_surface", "SHTFL_surface"})
                                                     : one_of(name, {"uflx", "shtfl", "ishf"});
    return converted && step.empty() ? Kind::Mean : Kind::Instant;
}

/// ERA5's NetCDF files state no periods. Its sums and means are over an hour, and its ensemble's over three, however
/// far apart the times are. The files are known by ECMWF's names on a global model's grid, and by one of three marks:
/// an analysis for the winds, an expver, or the epoch of the older downloads.
Time Flux::era5_length() const {
    const View& view = catalogue_->view;
    const Moment* moment = catalogue_->view.moment(*quantity_.variable, 0);
    const Variable* time = view.find("time");
    const bool forecast = moment != nullptr && moment->start != unknown_start && moment->start != moment->time;
    const bool marked =
        catalogue_->u.attributes().text("GRIB_dataType") == "an" ||
        !quantity_.attributes().text("has_expver").empty() ||
        (!forecast && time != nullptr && time->attributes.text("units").starts_with("hours since 1900-"));
    if (!marked || !one_of(quantity_.name(), {"ewss", "metss", "avg_iews", "sshf", "msshf", "avg_ishf"}) ||
        one_of(quantity_.attributes().text("GRIB_gridType"), {"lambert", "polar_stereographic", "rotated_ll"}))
        return 0;
    const Variable* members = view.find(catalogue_->member);
    return members != nullptr && members->rank() == 1 && members->shape.front() > 1 ? 3 * 3600 : 3600;
}

Period Flux::period(std::size_t record) const {
    if (kind_ == Kind::Instant) return unknown_period;
    const Moment& moment = (*catalogue_->view.moments)[record];
    const Time time = moment.time;
    if (setting_.ends_with("since_start")) {
        if (time == moment.start) return unknown_period;
        // Without a reference time, the sum begins anew at whole periods from 00 UTC.
        const Time origin = moment.start == unknown_start ? 0 : moment.start;
        if (length_ > 0) return {time - 1 - ((time - origin - 1) % length_ + length_) % length_, time};
        return moment.start != unknown_start ? Period{origin, time} : running_ ? stated(record) : unknown_period;
    }
    const bool overruled = setting_ == "per_step" && (length_ > 0 || running_);
    if (has_periods_ && !overruled) return stated(record);
    const Time length = length_ > 0 ? length_ : era5_length_;
    return length > 0 ? Period{time - length, time} : unknown_period;
}

bool Flux::settled() const {
    if (setting_ != "auto") return true;
    if (kind_ == Kind::Instant)
        return !described_with(quantity_.attributes(), {"accumulated", "meansince", "averagesince", "averagedsince"});
    // A sum is empty at its forecast's start.
    const Moment& first = catalogue_->view.moments->front();
    return has_periods_ || length_ > 0 || era5_length_ > 0 || (catalogue_->records == 1 && first.time == first.start);
}

void Flux::refuse() const {
    throw InputError(
        "unstated-period",
        fmt::format("{}: {} {} in time, and the file does not say over what period", catalogue_->file.path(),
                    printable(catalogue_->view.label(*quantity_.variable)),
                    kind_ == Kind::Sum ? "is summed" : "may be summed or averaged"),
        fmt::format("Set cf.{} to per_step, since_start (as HARMONIE-AROME writes it), mean_since_start (as ICON and "
                    "GFS do) or "
                    "instant. Set cf.accumulation_period too if the period is not the output step (1h for ERA5), or if "
                    "it begins anew (6h for GFS).",
                    key_));
}

void Flux::warn(Warnings& notes) const {
    if (kind_ == Kind::Instant) return;
    const Attributes& own = quantity_.attributes();
    const bool states_kind =
        stated_kind() != Kind::Instant || time_method(own) == "point" || own.text("GRIB_stepType") == "instant";
    bool differs = states_kind && stated_kind() != kind_;
    for (std::size_t record = 0; record < catalogue_->records && has_periods_ && !differs; ++record) {
        const auto [from, to] = stated(record);
        differs = to > from && period(record).first != from;
    }
    if (differs) {
        notes.add(
            "period-overruled",
            fmt::format("The case overrules what the files state of how {} is summed or averaged. Unless they are "
                        "wrong, remove cf.{} and cf.accumulation_period.",
                        quantity_.name(), key_));
    }
    if (setting_ == "mean_since_start" && length_ == 0 && !running_ &&
        catalogue_->view.moments->front().start == unknown_start)
        notes.add(
            "assumed-start",
            "The files give no forecast's reference time, so means are taken to run from the first time. If they began "
            "earlier, keep the reference time in the files, or set cf.accumulation_period.");
}

}  // namespace twoscale
