#include "coupler/core/time.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include <algorithm>

namespace twoscale {
namespace {

std::string spell(Time time, char middle) {
    const Date d = date_of(time);
    return fmt::format("{:04}-{:02}-{:02}{}{:02}:{:02}:{:02}", d.year, d.month, d.day, middle, d.hour, d.minute,
                       d.second);
}

}  // namespace

Date date_of(Time time) {
    const date::sys_seconds moment{std::chrono::seconds{time}};
    const auto midnight = date::floor<date::days>(moment);
    const date::year_month_day day{midnight};
    const date::hh_mm_ss clock{moment - midnight};
    return {static_cast<int>(day.year()),
            static_cast<int>(static_cast<unsigned>(day.month())),
            static_cast<int>(static_cast<unsigned>(day.day())),
            static_cast<int>(clock.hours().count()),
            static_cast<int>(clock.minutes().count()),
            static_cast<int>(clock.seconds().count())};
}

std::optional<Time> parse_time(std::string_view text) {
    constexpr std::string_view shape = "0000-00-00_00:00:00";
    const auto alike = [](char wanted, char found) { return (wanted == '0') == (found >= '0' && found <= '9'); };
    if (text.size() < shape.size() || !std::equal(shape.begin(), shape.end(), text.begin(), alike)) return std::nullopt;
    const auto field = [&](std::size_t at, std::size_t width = 2) {
        return std::stoi(std::string(text.substr(at, width)));
    };
    const date::year_month_day day = date::year(field(0, 4)) / field(5) / field(8);
    if (!day.ok() || field(11) > 23 || field(14) > 59 || field(17) > 59) return std::nullopt;
    return date::sys_seconds(date::sys_days(day)).time_since_epoch().count() + 3600 * field(11) + 60 * field(14) +
           field(17);
}

std::optional<Time> parse_date(std::string_view text) {
    constexpr std::string_view earliest = "0000-01-01T00:00:00";
    if (text.ends_with('Z')) text.remove_suffix(1);
    const std::size_t size = text.size();
    if (size != 4 && size != 7 && size != 10 && size != 16 && size != 19) return std::nullopt;
    const std::string whole = std::string(text).append(earliest.substr(size));
    // An offset from UTC has the digits of a time of day, so the separators are checked too.
    const bool clock =
        (whole[10] == 'T' || whole[10] == ' ' || whole[10] == '_') && whole[13] == ':' && whole[16] == ':';
    return clock ? parse_time(whole) : std::nullopt;
}

std::string interval_text(Interval interval) {
    std::string from = interval.from == Interval{}.from ? "" : "from " + iso_time(interval.from);
    if (interval.until == Interval{}.until) return from;
    return from + (from.empty() ? "until " : " until ") + iso_time(interval.until);
}

std::size_t count_within(const std::vector<Time>& times, Interval interval) {
    const auto first = std::lower_bound(times.begin(), times.end(), interval.from);
    return std::lower_bound(first, times.end(), interval.until) - first;
}

std::string iso_time(Time time) {
    return spell(time, 'T') + "Z";
}

std::string wrf_time(Time time) {
    return spell(time, '_');
}

Time usual_step(const std::vector<Time>& times) {
    if (times.size() < 2) return 0;
    std::vector<Time> steps;
    for (std::size_t i = 1; i < times.size(); ++i) steps.push_back(times[i] - times[i - 1]);
    const auto middle = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
    std::nth_element(steps.begin(), middle, steps.end());
    return *middle;
}

std::vector<bool> find_gaps(const std::vector<Time>& times) {
    const Time usual = usual_step(times);
    std::vector<bool> gaps;
    for (std::size_t i = 0; i + 1 < times.size(); ++i) {
        const Time step = times[i + 1] - times[i];
        const bool as_before = i > 0 && times[i] - times[i - 1] == step;
        const bool as_after = i + 2 < times.size() && times[i + 2] - times[i + 1] == step;
        constexpr Time longest_output_interval = Time{6} * 3600;
        gaps.push_back(2 * step > 3 * usual && (step > longest_output_interval || !(as_before || as_after)));
    }
    return gaps;
}

std::vector<double> hours_of(const std::vector<Time>& times) {
    const std::vector<bool> gaps = find_gaps(times);
    const Time usual = times.size() > 1 ? usual_step(times) : 3600;
    const auto step_after = [&](std::size_t n) {
        return n < gaps.size() && !gaps[n] ? times[n + 1] - times[n] : usual;
    };
    std::vector<double> hours(times.size());
    for (std::size_t n = 0; n < times.size(); ++n)
        hours[n] = static_cast<double>((n > 0 ? step_after(n - 1) : usual) + step_after(n)) / 7200;
    return hours;
}

}  // namespace twoscale
