#include "twoscale/coupler/core/time.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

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
    std::string plain(text.substr(0, 19));
    if (plain.size() < 19) return std::nullopt;
    for (const std::size_t mark : {4, 7, 10, 13, 16}) {
        if (plain[mark] >= '0' && plain[mark] <= '9') return std::nullopt;
        plain[mark] = '_';
    }
    // The library converts an unset number if it finds no digit where the seconds should be.
    if (std::count_if(plain.begin(), plain.end(), [](char c) { return c >= '0' && c <= '9'; }) != 14)
        return std::nullopt;
    std::istringstream stream(plain);
    date::sys_seconds moment;
    date::from_stream(stream, "%Y_%m_%d_%H_%M_%S", moment);
    if (stream.fail() || stream.peek() != EOF) return std::nullopt;
    return moment.time_since_epoch().count();
}

std::string iso_time(Time time) {
    return spell(time, 'T') + "Z";
}

std::string wrf_time(Time time) {
    return spell(time, '_');
}

Time usual_step(const std::vector<Time>& times) {
    if (times.size() < 2) return 0;
    // Most records have one step for the most part, which then is the median.
    const Time middle_step = times[times.size() / 2] - times[times.size() / 2 - 1];
    std::size_t alike = 0;
    for (std::size_t i = 1; i < times.size(); ++i) alike += times[i] - times[i - 1] == middle_step ? 1 : 0;
    if (2 * alike >= times.size()) return middle_step;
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

}  // namespace twoscale
