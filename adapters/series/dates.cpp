#include "adapters/series/dates.hpp"

#include <date/date.h>
#include <fmt/format.h>
#include <unicode/basictz.h>

#include <memory>
#include <sstream>

#include "adapters/text/cells.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::array<std::string_view, 3> date_orders{"day_first", "month_first", "year_first"};

/// Reads the start of a text in a format, and returns how many characters that took: 0 if it does not fit.
std::size_t scan_time(const std::string& text, const char* format, date::fields<std::chrono::nanoseconds>& fields,
                      std::chrono::minutes* zone = nullptr) {
    std::istringstream stream(text + "$");
    fields = {};
    date::from_stream(stream, format, fields, static_cast<std::string*>(nullptr), zone);
    return stream.fail() ? 0 : static_cast<std::size_t>(stream.tellg());
}

/// Seconds since 1970 or a spreadsheet's days since 1900, as a date in words. Any other text stays as it is.
std::string spell_count(std::string_view text) {
    const bool plain = text.find_first_not_of("0123456789.,") == std::string_view::npos;
    const double number = plain ? weather_number(text).value_or(0) : 0;
    if (number > 15000 && number < 80000) return wrf_time(60 * std::llround((number - 25569) * 1440));
    return number >= 1e8 && number < 1.9e9 ? iso_time(std::llround(number)) : std::string(text);
}

/// An hour that the clocks repeat is taken as its first.
Time from_local(Time local, const icu::BasicTimeZone& zone) {
    std::int32_t standard = 0;  // ms
    std::int32_t summer = 0;
    UErrorCode status = U_ZERO_ERROR;
    zone.getOffsetFromLocal(1000 * static_cast<double>(local), UCAL_TZ_LOCAL_FORMER, UCAL_TZ_LOCAL_FORMER, standard,
                            summer, status);
    return local - (standard + summer) / 1000;
}

/// The zones are ICU's, since the date library reads no change of the clocks after a zone file's last listed one, which
/// on some systems is decades ago.
std::unique_ptr<icu::BasicTimeZone> zone_called(const std::string& name, const std::string& where,
                                                const Remarks& remarks) {
    if (name.empty()) return nullptr;
    std::unique_ptr<icu::BasicTimeZone> zone(
        static_cast<icu::BasicTimeZone*>(icu::TimeZone::createTimeZone(icu::UnicodeString::fromUTF8(name))));
    if (*zone != icu::TimeZone::getUnknown()) return zone;
    throw InputError("unknown-time-zone",
                     fmt::format("{}: this system knows no time zone \"{}\"", where, printable(name)),
                     fmt::format("Set {}.", remarks.key("utc_offset")));
}

}  // namespace

double zone_offset(std::string_view text) {
    static const std::map<std::string, double> names{{"z", 0},   {"utc", 0}, {"gmt", 0},  {"wet", 0}, {"west", 1},
                                                     {"bst", 1}, {"cet", 1}, {"cest", 2}, {"eet", 2}, {"eest", 3}};
    std::string plain = replace_all(lower(text), "−", "-");
    std::erase(plain, ' ');
    if (names.contains(plain)) return names.at(plain);
    if (plain.starts_with("utc+") || plain.starts_with("utc-") || plain.starts_with("gmt+") ||
        plain.starts_with("gmt-"))
        plain.erase(0, 3);
    double hours = weather_number(plain).value_or(missing);
    date::fields<std::chrono::nanoseconds> unused;
    std::chrono::minutes minutes{};
    if (plain.size() >= 5 && scan_time(plain, contains(plain, ":") ? "%Ez" : "%z", unused, &minutes) == plain.size())
        hours = plain[plain.size() - 2] < '6' ? static_cast<double>(minutes.count()) / 60 : missing;
    return std::abs(hours) <= 14 && std::remainder(hours, 0.25) == 0 ? hours : missing;
}

bool Stamps::add_date(std::string_view text) {
    // The formats of each order, for a text whose separators are spaces.
    static const std::array<std::vector<const char*>, 3> formats{
        {{"%d %m %Y", "%d %b %Y"}, {"%m %d %Y", "%b %d %Y"}, {"%Y %m %d", "%Y %b %d"}}};
    std::string plain(text);
    std::replace_if(
        plain.begin(), plain.end(),
        [](char c) {
            return contains("/-.,_", {&c, 1});
        },
        ' ');
    const std::size_t lead = std::min(plain.find_first_not_of(decimal_digits), plain.size());
    if (lead > 2 && lead != 4 && (lead < 8 || lead % 2 == 1)) return false;
    Readings readings;
    std::size_t length = 0;
    bool plain_order = lead > 2;
    for (std::size_t order = lead > 2 ? 2 : 0; order < formats.size(); ++order) {
        for (const char* format : formats.at(order)) {
            date::fields<std::chrono::nanoseconds> fields;
            const std::size_t taken = scan_time(plain, format, fields);
            if (taken == 0 || (lead <= 4 && contains(decimal_digits, (plain + " ").substr(taken, 1)))) continue;
            const int year = static_cast<int>(fields.ymd.year());
            const date::year_month_day day = fields.ymd + date::years(year < 50 ? 2000 : year < 100 ? 1900 : 0);
            if (!day.ok() || day.year() < date::year(1800) || day.year() > date::year(2300)) continue;
            readings.at(order) = date::sys_days(day).time_since_epoch().count();
            length = taken;
            plain_order = plain_order || (year >= 100 && contains(format, "%b"));
            dotted_ = dotted_ && year >= 100 && text.find('.') < 3;
            if (plain_order) readings.fill(readings.at(order));
        }
    }
    if (length == 0) return false;
    dates_.push_back(readings);
    last_date_ = text.substr(0, length);
    return true;
}

std::optional<Stamps::TimeOfDay> Stamps::parse_clock(std::string_view text) {
    std::string plain = replace_all(lower(text), "−", "-");
    plain.erase(0, plain.find_first_not_of(" t_,-"));
    const std::size_t zone_at = std::min(plain.find_first_not_of("0123456789:_., apm"), plain.size());
    const double zone = zone_offset(plain.substr(zone_at));
    if (zone_at < plain.size() && !known(zone)) return std::nullopt;
    plain = trim(plain.substr(0, zone_at));
    // The library's %p reads every time as morning with some compilers.
    const bool afternoon = plain.ends_with("pm");
    const bool twelve_hours = afternoon || plain.ends_with("am");
    if (twelve_hours) plain = trim(plain.substr(0, plain.size() - 2));
    // A point is a decimal mark only after the seconds.
    const char point = contains(plain, ":") ? '.' : ' ';
    for (char& c : plain) c = c == ':' || c == '_' ? ' ' : c == '.' || c == ',' ? point : c;
    if (plain.empty() || (plain.size() == 3 && !contains(plain, " "))) plain.insert(0, "0");
    // The library converts an unset number if it finds no digit where the seconds should be.
    date::fields<std::chrono::nanoseconds> unused;
    const std::size_t seconds_at = scan_time(plain, "%H %M ", unused);
    const bool has_seconds = seconds_at > 0 && plain.find_first_of(decimal_digits, seconds_at) == seconds_at;
    for (const char* format : {"%H %M %S", "%H %M", "%H"}) {
        date::fields<std::chrono::nanoseconds> fields;
        if ((contains(format, "%S") && !has_seconds) || scan_time(plain, format, fields) != plain.size()) continue;
        auto seconds = date::round<std::chrono::seconds>(fields.tod.to_duration()).count();
        if (fields.tod.minutes().count() >= 60 || fields.tod.seconds().count() > 60 || seconds > 86400) break;
        if (twelve_hours) {
            const auto hour = fields.tod.hours().count();
            if (hour < 1 || hour > 12) break;
            seconds += 3600 * (hour % 12 - hour + (afternoon ? 12 : 0));
        }
        return TimeOfDay{static_cast<int>(seconds), static_cast<float>(zone)};
    }
    return std::nullopt;
}

bool Stamps::add(std::string_view text) {
    if (text.size() > 60) return false;
    const std::string spelt = spell_count(trim(text));
    const bool same_day = !last_date_.empty() && spelt.starts_with(last_date_) &&
                          !contains(decimal_digits, std::string_view(spelt.c_str() + last_date_.size(), 1));
    if (!same_day && !add_date(spelt)) return false;
    if (clocks_.size() > 100000) clocks_.clear();
    const auto [clock, fresh] = clocks_.try_emplace(spelt.substr(last_date_.size()));
    std::optional<TimeOfDay>& time = clock->second;
    if (fresh) time = parse_clock(clock->first);
    if (time) stamps_.emplace_back(dates_.size() - 1, *time);
    return time.has_value();
}

bool Stamps::lack_zone() const {
    return std::any_of(stamps_.begin(), stamps_.end(), [](const auto& stamp) { return !known(stamp.second.zone); });
}

std::vector<Time> Stamps::times(const Clock& clock, const std::function<std::string(std::size_t)>& where,
                                Remarks& remarks) const {
    const std::string stated =
        clock.date_order == "auto" && dotted_ && clock.points_mean_day_first ? "day_first" : clock.date_order;
    const std::string remedy =
        fmt::format("Set {} to day_first, month_first or year_first, or write all dates as 2020-01-31 12:00.",
                    remarks.key("date_order"));
    std::optional<std::size_t> taken;
    std::size_t misfit = 0;
    for (std::size_t order = 0; order < date_orders.size(); ++order) {
        if (stated != "auto" && stated != date_orders.at(order)) continue;
        const auto bad =
            std::find_if(stamps_.begin(), stamps_.end(), [&](auto one) { return !dates_[one.first][order]; });
        misfit = std::max<std::size_t>(misfit, bad - stamps_.begin());
        if (bad != stamps_.end()) continue;
        if (taken && std::any_of(dates_.begin(), dates_.end(), [&](auto one) { return one[order] != one[*taken]; }))
            throw InputError("unclear-date-order",
                             where(0) + ": no date shows whether the day, the month or the year comes first", remedy);
        taken = order;
    }
    if (!taken) {
        throw InputError("no-such-date",
                         fmt::format("{}: the calendar has no such date, in the order {}", where(misfit),
                                     stated == "auto" ? "of those before it" : stated),
                         remedy);
    }
    const auto zone = zone_called(clock.zone_name, where(0), remarks);
    if (lack_zone()) {
        remarks.assumed.add(
            zone != nullptr ? fmt::format("Times are those of {}, and results in UTC.", clock.zone_name)
            : known(clock.utc_offset)
                ? fmt::format("Times are in UTC{:+g}, and results in UTC.", clock.utc_offset)
                : fmt::format("The times' zone is not known, and they are taken as UTC. If they are not, set {}.",
                              remarks.key("utc_offset")));
    }
    std::vector<Time> times;
    times.reserve(stamps_.size());
    for (const auto& [day, time] : stamps_) {
        const Time local = Time{86400} * dates_[day][*taken].value_or(0) + time.seconds;
        times.push_back(zone != nullptr && !known(time.zone)
                            ? from_local(local, *zone)
                            : local - std::llround(3600 * value_or(time.zone, value_or(clock.utc_offset, 0))));
    }
    return times;
}

}  // namespace twoscale::point
