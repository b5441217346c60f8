#include "adapters/cf/methods.hpp"

#include <fmt/format.h>

#include <utility>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// One entry of cell_methods, such as `area: mean where land`, in lower case and without its remark in brackets.
struct CellMethod {
    std::vector<std::string> names;
    std::string method;
    std::vector<std::string> rest = {};

    [[nodiscard]] bool of_time() const {
        return std::ranges::any_of(names, [](const std::string& name) {
            return contains(name, "time") || one_of(name, {"t", "step"});
        });
    }
};

std::vector<CellMethod> cell_methods(const Attributes& attributes) {
    std::vector<CellMethod> entries;
    std::vector<std::string> names;
    int depth = 0;
    for (const std::string& word : keyed_words(replace_all(lower(attributes.text("cell_methods")), "(", " ("))) {
        depth += word.starts_with('(') ? 1 : 0;
        if (depth > 0) {
            depth -= word.ends_with(')') ? 1 : 0;
        } else if (word.ends_with(':')) {
            names.push_back(word.substr(0, word.size() - 1));
        } else if (!names.empty()) {
            entries.push_back({std::exchange(names, {}), word});
        } else if (!entries.empty()) {
            entries.back().rest.push_back(word);
        }
    }
    return entries;
}

}  // namespace

std::vector<std::string> keyed_words(const std::string& text) {
    return words(replace_all(replace_all(text, "\n", " "), ":", ": "));
}

std::string time_method(const Attributes& own) {
    for (const CellMethod& entry : cell_methods(own)) {
        if (entry.of_time()) return entry.method;
    }
    return "";
}

void check_statistic(const Quantity& quantity, bool flux, Warnings& notes) {
    const Attributes& own = quantity.attributes;
    const auto refuse = [&](bool applies, const std::string& what) {
        if (applies)
            throw InputError("not-weather", quantity.source() + " is " + printable(what),
                             "Give its own values at each time.");
    };
    // MERRA-2 has plain words after the first, which are none of CF's modifiers (appendix C).
    const std::string standard = own.text("standard_name");
    refuse((words(standard).size() > 1 && contains(words(standard).back(), "_")) || standard.ends_with("_anomaly"),
           standard + ", by its standard_name");
    refuse(contains(own.text("units_metadata"), "difference"), "a difference of temperatures, by its units_metadata");
    const std::string step = own.text("GRIB_stepType");
    refuse(one_of(step, {"max", "min"}) || (step == "accum" && !flux), "an extreme or a sum over time");
    for (const CellMethod& entry : cell_methods(own)) {
        refuse(entry.method == "anomaly_wrt", "an anomaly, by its cell_methods");
        refuse(one_of("days", entry.rest) || one_of("years", entry.rest), "a climatology, by its cell_methods");
        refuse(!one_of(entry.method, {"point", "mean"}) && !(flux && entry.of_time() && entry.method == "sum"),
               "a " + entry.method + " over " + (entry.of_time() ? "time" : join(entry.names)));
        if (entry.method == "mean" && one_of("realization", entry.names))
            notes.add("ensemble-mean",
                      printable(quantity.name) +
                          " is the mean of an ensemble, which understates the power. Give one member.");
        if (entry.rest.size() > 1 && entry.rest[0] == "where" && entry.rest[1] != "all_area_types") {
            notes.add("partial-cell",
                      fmt::format("{} holds only where there is {}, and is taken for the whole cell. Check that the "
                                  "farms stand on that.",
                                  printable(quantity.name), printable(entry.rest[1])));
        }
    }
}

void check_wind_period(const Quantity& wind) {
    const Attributes& own = wind.attributes;
    const std::vector<Moment>& moments = *wind.moments;
    const Moment longest =
        std::ranges::max(moments, {}, [](const Moment& one) { return one.period.second - one.period.first; });
    const auto [from, to] = longest.period;
    const bool stated = time_method(own) == "mean" || own.text("GRIB_stepType").starts_with("avg");
    // Some tools average without saying so. But bounds may also be those of other fields' sums since a forecast began.
    const auto shares_start = [&](const Moment& other) {
        return other.time != longest.time && other.period.first == longest.period.first;
    };
    const bool of_sums = longest.time == to &&
                         (from == longest.start || moments.size() == 1 || std::ranges::any_of(moments, shares_start));
    if (!stated && (!cell_methods(own).empty() || to == from || of_sums)) return;
    // A mean without bounds is taken to last from one time to the next.
    const Time length = to > from ? to - from : moments.size() > 1 ? std::abs(moments[1].time - moments[0].time) : 0;
    if (length > 0 && length <= 3600) return;
    const std::string span =
        length > 0 ? fmt::format("{:.3g} hours", static_cast<double>(length) / 3600) : "an unstated period";
    throw InputError(
        "mean-winds",
        fmt::format("{} is a mean over {}, by its {}", wind.source(), span,
                    stated ? "own attributes" : "time's bounds"),
        "A mean wind gives too little power. Give values at single times, or means over at most an hour with their "
        "time's bounds. If these are no means, as after ncrcat 5.1.4, give the winds the cell_methods "
        "\"time: point\" (ncatted).");
}

}  // namespace twoscale
