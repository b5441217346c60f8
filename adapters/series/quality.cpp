#include "adapters/series/quality.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// A flag that is a word is given a number below this one, which no logger writes.
constexpr double first_word_code = -1e12;

bool is_availability(const Marks& marks, const Naming* stated) {
    if (stated != nullptr) return stated->holds == "availability";
    return !marks.legend.flag &&
           (contains(marks.name, "%") || mentions(marks.name, {"availability", "avail", "recovery", "coverage"}));
}

/// The channels whose name is the start or the end of the marks' name. If there are none, the channels of the measure
/// that it names, or else all winds. Only those at `height` count, if that is known.
std::vector<Channel*> marked_channels(const Marks& marks, double height, Series& series) {
    std::vector<std::string> subject = words_of(marks.name);
    std::erase_if(subject, [](const std::string& word) { return one_of(word, quality_words()) || word == "m"; });
    const auto meaning = meaning_of({join(subject, " ")}, {});
    // A speed's flag goes for its components too, and `wind` is not the speed alone.
    const bool any_wind = !meaning || subject == std::vector<std::string>{"wind"};
    std::vector<Channel*> named;
    std::vector<Channel*> alike;
    for (Channel& channel : series.channels) {
        const bool wind = channel.measure <= Measure::North;
        const bool component = wind && channel.measure > Measure::Direction;
        if (std::abs(channel.height - height) > 0.01 ||
            !(any_wind ? wind
                       : channel.measure == meaning->measure || (component && meaning->measure <= Measure::North)))
            continue;
        alike.push_back(&channel);
        if (!any_wind && (marks.name.starts_with(channel.name) || marks.name.ends_with(channel.name)))
            named.push_back(&channel);
    }
    return named.empty() ? alike : named;
}

std::vector<bool> low_availability(const Marks& marks, double least, const std::string& subject,
                                   const Remarks& remarks) {
    const double usual = median(marks.values);
    if (usual > 100 || usual <= first_word_code) {
        throw InputError(
            "not-a-percentage", subject + " is taken as an availability, but is no percentage",
            fmt::format("Under {}, give it holds: flag and its good values, or holds: none.", remarks.key("columns")));
    }
    const bool percent =
        contains(marks.name, "%") ||
        std::any_of(marks.values.begin(), marks.values.end(), [](double value) { return value > 1.5 && value <= 100; });
    std::vector<bool> bad;
    // An empty cell or a logger's code for no value counts as bad. A drifting clock can take a share a little over
    // 100%.
    for (const double value : marks.values) {
        const double share = percent ? value : 100 * value;
        bad.push_back(least > 0 && !(share >= least && share <= 150));
    }
    return bad;
}

/// A mark's code. Empty cells get a number of their own, since NaN would not compare as equal.
double code_of(double mark) {
    return value_or(mark, first_word_code + 1);
}

std::vector<bool> bad_flags(const Marks& marks, const Naming* stated) {
    std::set<double> codes(marks.legend.good.begin(), marks.legend.good.end());
    if (stated != nullptr) {
        codes.clear();
        for (const std::string& value : stated->good)
            codes.insert(code_of(value == "empty" ? missing : mark_in(value)));
    }
    std::vector<bool> bad;
    for (const double value : marks.values) bad.push_back(!codes.contains(code_of(value)));
    return bad;
}

/// The channels that a column of marks applies to: those that the file lists, or else those of its name and height.
std::vector<Channel*> channels_of(const Marks& marks, const std::vector<Marks>& all, const Naming* stated,
                                  Series& series, Remarks& remarks) {
    double height = value_or(stated != nullptr ? stated->height : missing, marks.height);
    std::vector<Channel*> channels;
    if (stated == nullptr && !marks.legend.owners.empty() && !is_availability(marks, stated)) {
        for (Channel& one : series.channels) {
            if (one_of(one.name, marks.legend.owners) && !(std::abs(one.height - height) > 0.01))
                channels.push_back(&one);
        }
        return channels;
    }
    height = value_or(height, height_in(marks.name));
    const auto stem = [](const std::string& name) { return name.substr(0, name.find_last_not_of("0123456789") + 1); };
    if (!known(height) && stated == nullptr && std::any_of(all.begin(), all.end(), [&](const Marks& other) {
            return other.name != marks.name && stem(other.name) == stem(marks.name);
        })) {
        throw InputError(
            "flag-height",
            fmt::format("{}: {} is one of several numbered marks, and does not say which height it is of",
                        series.source, in_quotes(marks.name)),
            fmt::format("Under {}, give each holds: availability or flag, with its height; or holds: none.",
                        remarks.key("columns")));
    }
    channels = marked_channels(marks, height, series);
    if (channels.empty() && known(height)) {
        remarks.warnings.add(
            "flag-unused",
            fmt::format("{}: \"{}\" is taken to mark the values at {:g} m, and none is read there. If it marks others, "
                        "give its height under {}.",
                        series.source, printable(marks.name), height, remarks.key("columns")));
    }
    return channels;
}

/// Whether a flag has more than one code where there is a value to mark.
bool changes(const Marks& marks, const std::vector<Channel*>& channels) {
    std::set<double> codes;
    for (std::size_t n = 0; n < marks.values.size() && codes.size() < 2; ++n) {
        const auto has_value = [&](const Channel* one) { return one->values[n] > -900; };
        if (std::any_of(channels.begin(), channels.end(), has_value)) codes.insert(code_of(marks.values[n]));
    }
    return codes.size() > 1;
}

void make_gaps(const Marks& marks, const std::vector<Channel*>& channels, const Choices& choices,
               const std::string& subject, Remarks& remarks) {
    const Naming* stated = choices.naming(marks.name);
    const bool share = is_availability(marks, stated);
    const std::vector<bool> bad =
        share ? low_availability(marks, choices.min_availability, subject, remarks) : bad_flags(marks, stated);
    const std::string fault =
        share ? fmt::format("is unknown or is under {:g}%", choices.min_availability) : "has none of its good values";
    const std::string remedy =
        share ? fmt::format("Lower {}, or give the availability holds: none under {}.", remarks.key("min_availability"),
                            remarks.key("columns"))
              : fmt::format("Under {}, list the flag's good values, or give it holds: none.", remarks.key("columns"));
    for (Channel* channel : channels) {
        std::size_t lost = 0;
        for (std::size_t n = 0; n < bad.size(); ++n) {
            if (!bad[n]) continue;
            lost += known(channel->values[n]) ? 1 : 0;
            channel->values[n] = missing;
        }
        remarks.count_fault(
            "flagged-values",
            fmt::format("are taken as gaps, since their {} {}. {}", share ? "availability" : "flag", fault, remedy),
            channel->name, lost);
    }
}

}  // namespace

bool marks_quality(const std::string& name, const Choices& choices) {
    if (const Naming* stated = choices.naming(name)) return stated->holds == "availability" || stated->holds == "flag";
    static const std::vector<std::string> other_subjects = words(
        "time battery gps modem power turbine wtg grid wave waves current water sea rain precipitation precip humidity "
        "rh gust ti vertical turbu turbulence conductivity salinity oxygen turbidity sst soil radiation irradiance "
        "ghi dni dhi visibility snow dew dewpoint");
    return mentions(name, quality_words()) && !mentions(name, other_subjects);
}

double mark_in(std::string_view cell) {
    if (cell.empty()) return missing;
    const std::string_view digits = cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell;
    if (const auto number = weather_number(digits)) return *number;
    return one_of(lower(cell), {"nan", "na", "n/a", "#n/a", "null"})
               ? missing
               : first_word_code - static_cast<double>(fingerprint(lower(cell)) % 1000000000);
}

void apply_marks(const std::vector<Marks>& all, const Choices& choices, Series& series,
                 std::vector<std::string>& unused, Remarks& remarks) {
    DistinctTexts unclear;
    for (const Marks& marks : all) {
        const Naming* stated = choices.naming(marks.name);
        const std::string subject = fmt::format("{}: \"{}\"", series.source, printable(marks.name));
        const std::vector<Channel*> channels = channels_of(marks, all, stated, series, remarks);
        const bool empty =
            std::none_of(marks.values.begin(), marks.values.end(), [](double one) { return known(one); });
        if (channels.empty() || (empty && stated == nullptr)) continue;
        if (stated != nullptr || is_availability(marks, stated) || !marks.legend.good.empty()) {
            make_gaps(marks, channels, choices, subject, remarks);
            std::erase(unused, marks.name);
        } else if (changes(marks, channels)) {
            const auto is_wind = [](const Channel* one) { return one->measure <= Measure::North; };
            if (std::any_of(channels.begin(), channels.end(), is_wind)) {
                unclear.add(marks.name);
                continue;
            }
            remarks.warnings.add(
                "flag-not-applied",
                fmt::format("{} seems to flag some values of {} as bad, but all are used. Under {}, give it holds: "
                            "flag and its good values.",
                            subject, in_quotes(channels.front()->name), remarks.key("columns")));
        }
    }
    const std::vector<std::string>& names = unclear.all();
    if (names.empty()) return;
    throw InputError("unclear-flag",
                     fmt::format("{}: {} may flag some values as bad, and makers' codes differ", series.source,
                                 quoted_list(names, names.size())),
                     fmt::format("Under {}, list each flag's good values, as in {{name: {}, holds: flag, good: [0]}}. "
                                 "For a percentage, write holds: availability; to use all values, holds: none.",
                                 remarks.key("columns"), in_quotes(names.front())));
}

}  // namespace twoscale::point
