#include "twoscale/coupler/core/time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

namespace twoscale {
namespace {

std::string spell(Time time, char middle) {
    const Date d = date_of(time);
    return fmt::format("{:04}-{:02}-{:02}{}{:02}:{:02}:{:02}", d.year, d.month, d.day, middle, d.hour, d.minute,
                       d.second);
}

}  // namespace

Date date_of(Time time) {
    using namespace std::chrono;
    const sys_seconds moment{seconds{time}};
    const auto midnight = floor<days>(moment);
    const year_month_day date{midnight};
    const auto clock = static_cast<int>((moment - midnight).count());
    return {static_cast<int>(date.year()),
            static_cast<int>(static_cast<unsigned>(date.month())),
            static_cast<int>(static_cast<unsigned>(date.day())),
            clock / 3600,
            clock / 60 % 60,
            clock % 60};
}

std::optional<Time> parse_time(std::string_view text) {
    constexpr std::string_view shape = "0000-00-00_00:00:00";
    if (text.size() < shape.size()) return std::nullopt;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        if ((shape[i] == '0') != (text[i] >= '0' && text[i] <= '9')) return std::nullopt;
    }
    const auto field = [&](int at, int digits) { return std::stoi(std::string(text.substr(at, digits))); };
    using namespace std::chrono;
    const year_month_day date{year(field(0, 4)), month(field(5, 2)), day(field(8, 2))};
    if (!date.ok() || field(11, 2) > 23 || field(14, 2) > 59 || field(17, 2) > 59) return std::nullopt;
    const auto moment = sys_days(date) + hours(field(11, 2)) + minutes(field(14, 2)) + seconds(field(17, 2));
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
