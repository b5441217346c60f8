#include "adapters/series/quality.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// A flag that is a word is given a number below this one, which no logger writes.
constexpr double first_word_code = -1e12;

/// A mark's code. Empty cells get a number of their own, since NaN would not compare as equal.
double code_of(double mark) {
    return value_or(mark, first_word_code + 1);
}

/// The channels that list the marks as theirs, or whose name is the start or the end of the marks' name. If there are
/// none, those of the measure that it names, or else all winds. Only those at the marks' height count, if it is known.
std::vector<Channel*> marked_channels(const Column& marks, bool stated, Series& series) {
    const std::string& name = marks.label.name;
    std::vector<std::string> subject = words_of(name);
    std::erase_if(subject, [](const std::string& word) { return one_of(word, quality_words()) || word == "m"; });
    // The word "wind" does not mean the speed alone, and a speed's flag goes for its components too.
    const auto meaning = join(subject) == "wind" ? std::nullopt : meaning_of({join(subject, " ")}, {});
    const auto fits = [&](Measure measure) {
        if (!meaning) return is_wind(measure);
        return measure == meaning->measure ||
               (is_wind(meaning->measure) && is_wind(measure) && measure >= Measure::East);
    };
    const bool listed = !stated && marks.use == Use::Flag && !marks.label.owners.empty();
    std::vector<Channel*> named;
    std::vector<Channel*> alike;
    for (Channel& channel : series.channels) {
        if (std::abs(channel.height - marks.meaning.height) > 0.01) continue;
        if (listed ? !one_of(channel.name, marks.label.owners) : !fits(channel.measure)) continue;
        alike.push_back(&channel);
        if (!listed && meaning && (name.starts_with(channel.name) || name.ends_with(channel.name)))
            named.push_back(&channel);
    }
    return named.empty() ? alike : named;
}

/// Whether a flag has more than one code where there is a value to mark.
bool changes(const Column& marks, const std::vector<Channel*>& channels) {
    std::set<double> codes;
    for (std::size_t n = 0; n < marks.values.size() && codes.size() < 2; ++n) {
        if (std::ranges::any_of(channels, [&](const Channel* one) { return one->values[n] > -900; }))
            codes.insert(code_of(marks.values[n]));
    }
    return codes.size() > 1;
}

/// The test that a good mark passes. There is none for a flag whose good codes are not known.
std::function<bool(double)> test_of(const Column& marks, const Naming* stated, double least) {
    if (marks.use == Use::Availability) {
        const bool percent = contains(marks.label.name, "%") || std::ranges::any_of(marks.values, [](double value) {
                                 return value > 1.5 && value <= 100;
                             });
        // An empty cell or a code for no value is bad. A drifting clock can take a share a little over 100%.
        return [least, scale = percent ? 1 : 100](double mark) {
            return least == 0 || (scale * mark >= least && scale * mark <= 150);
        };
    }
    const std::vector<double> good =
        stated == nullptr ? marks.label.good : collect(stated->good, [](const std::string& text) {
            return code_of(text == "empty" ? missing : mark_in(text));
        });
    if (good.empty()) return nullptr;
    return [good](double mark) { return std::ranges::count(good, code_of(mark)) > 0; };
}

/// Throws InputError for marks that are no percentage but should be, or that are numbered in place of their height.
void check_marks(const Column& marks, bool stated, const std::vector<Column>& all, const std::string& source,
                 const Remarks& remarks) {
    const std::string& name = marks.label.name;
    const auto stem = [](const std::string& text) { return text.substr(0, text.find_last_not_of("0123456789") + 1); };
    const auto is_sibling = [&](const Column& other) {
        return other.use >= Use::Availability && other.label.name != name && stem(other.label.name) == stem(name);
    };
    const std::string remedy = "Under " + remarks.key("columns") +
                               ", give it holds: availability, or holds: flag and its good values, with any height; "
                               "or holds: none.";
    if (!stated && !known(marks.meaning.height) && marks.label.owners.empty() && std::ranges::any_of(all, is_sibling))
        throw InputError("flag-height", source + ": " + in_quotes(name) + " is numbered, and has no height", remedy);
    if (const double usual = median(marks.values);
        marks.use == Use::Availability && (usual > 100 || usual <= first_word_code))
        throw InputError("not-a-percentage", source + ": the availability " + in_quotes(name) + " is no percentage",
                         remedy);
}

}  // namespace

double mark_in(std::string_view cell) {
    const std::string_view digits = cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell;
    if (const auto number = weather_number(digits)) return *number;
    return one_of(lower(cell), {"", "nan", "na", "n/a", "#n/a", "null"})
               ? missing
               : first_word_code - static_cast<double>(fingerprint(lower(cell)) % 1000000000);
}

void apply_marks(const std::vector<Column>& columns, const Choices& choices, Series& series, Remarks& remarks) {
    const std::string key = remarks.key("columns");
    DistinctTexts unclear;
    for (const Column& marks : columns) {
        if (marks.use < Use::Availability) continue;
        const std::string& name = marks.label.name;
        const Naming* stated = choices.naming(name);
        check_marks(marks, stated != nullptr, columns, series.source, remarks);
        const std::vector<Channel*> channels = marked_channels(marks, stated != nullptr, series);
        const auto is_good = test_of(marks, stated, choices.min_availability);
        if (channels.empty() || !is_good || (stated == nullptr && !known(mean(marks.values)))) {
            remarks.unused.add(name);
            const bool astray = channels.empty() && known(marks.meaning.height) && marks.label.owners.empty();
            if (!astray && !changes(marks, channels)) continue;
            if (!astray && is_wind(channels.front()->measure)) {
                unclear.add(name);
                continue;
            }
            remarks.warnings.add(
                astray ? Code("flag-unused") : Code("flag-not-applied"),
                fmt::format("{}: {} seems to mark bad values, but is not applied. Under {}, give its {}.",
                            series.source, in_quotes(name), key,
                            astray ? "height, and what it holds" : "good values, and holds: flag"));
            continue;
        }
        const std::string fault =
            marks.use == Use::Flag
                ? "are taken as gaps, since their flag is not good. List its good values"
                : fmt::format("are taken as gaps, since their availability is unknown or under {:g}%. Lower {}",
                              choices.min_availability, remarks.key("min_availability"));
        for (Channel* channel : channels) {
            std::size_t lost = 0;
            for (std::size_t n = 0; n < marks.values.size(); ++n) {
                if (is_good(marks.values[n])) continue;
                lost += known(channel->values[n]) ? 1 : 0;
                channel->values[n] = missing;
            }
            remarks.count_fault("flagged-values", fault + ", or give it holds: none under " + key + ".", channel->name,
                                lost);
        }
    }
    if (unclear.all().empty()) return;
    throw InputError("unclear-flag",
                     fmt::format("{}: {} may flag some values as bad, and makers' codes differ", series.source,
                                 unclear.first(unclear.all().size())),
                     fmt::format("Under {}, list each flag's good values, as in {{name: {}, holds: flag, good: [0]}}. "
                                 "For a percentage, write holds: availability; to use all values, holds: none.",
                                 key, in_quotes(unclear.all().front())));
}

}  // namespace twoscale::point
