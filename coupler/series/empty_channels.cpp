#include "coupler/series/empty_channels.hpp"

#include <fmt/core.h>

#include "coupler/core/text.hpp"

namespace twoscale::point {

void set_aside_blank(Series& series, std::vector<Channel>& emptied) {
    const auto blank = [](const Channel& channel) {
        return std::none_of(channel.values.begin(), channel.values.end(), [](double value) { return known(value); });
    };
    for (const Channel& one : series.channels) {
        if (blank(one)) emptied.push_back({one.measure, one.height, one.name, one.unit, {}, one.gap_causes});
    }
    std::erase_if(series.channels, blank);
}

void note_blank(const std::vector<Channel>& emptied, const Series& series, Remarks& remarks) {
    DistinctTexts names;
    for (const Channel& one : emptied) {
        bool elsewhere = false;
        bool here = false;
        for (const Channel& kept : series.channels) {
            if (kept.name != one.name) continue;
            (known(one.height) && kept.height != one.height ? elsewhere : here) = true;
        }
        if (!here) names.add(in_quotes(one.name) + (elsewhere ? fmt::format(" at {:g} m", one.height) : ""));
    }
    if (!names.all().empty()) remarks.assumed.add("Not used, having no values: " + join(names.all()) + ".");
}

void refuse_windless(const Series& series, Measure lacking, const std::vector<Channel>& emptied,
                     const Remarks& remarks) {
    DistinctTexts fates;
    DistinctTexts remedies;
    DistinctTexts read;
    for (const Channel& one : emptied) {
        if (one.measure != lacking && one.measure != Measure::East && one.measure != Measure::North) continue;
        DistinctTexts causes;
        for (const GapCause& loss : one.gap_causes) {
            causes.add(loss.cause);
            remedies.add(loss.remedy);
        }
        if (one.gap_causes.empty())
            remedies.add("Give a file with values, or name another column under " + remarks.key("columns") + ".");
        fates.add(in_quotes(one.name) +
                  (one.gap_causes.empty() ? " is empty" : " lost its values to " + first_few(causes, 12, ", and to ")));
    }
    const std::string fault = fmt::format("{} has no {} with any value", series.source, lower(name_of(lacking)));
    if (!fates.all().empty())
        throw InputError("no-wind-values", fault + ": " + first_few(fates, 4, "; "), join(remedies.all(), " "));
    DistinctTexts unused;
    for (const Channel& one : series.channels) read.add(in_quotes(one.name));
    for (const std::string& name : remarks.unused.all()) unused.add(in_quotes(name));
    throw InputError("no-wind-column",
                     fmt::format("{}, since no name is known as one. Read: {}. Not used: {}", fault,
                                 read.all().empty() ? "nothing" : first_few(read, 20, ", "),
                                 unused.all().empty() ? "nothing" : first_few(unused, 60, ", ")),
                     "A series needs speed and direction, or u and v. Name them under " + remarks.key("columns") +
                         ", or add the file that has them to control.");
}

}  // namespace twoscale::point
