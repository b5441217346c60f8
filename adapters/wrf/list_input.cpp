#include "adapters/wrf/list_input.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Fortran's exponents may open with d or q, or with their sign alone.
std::optional<double> fortran_number(std::string_view word) {
    std::string text = replace_all(replace_all(lower(word), "d", "e"), "q", "e");
    const std::size_t sign = text.find_first_of("+-", 1);
    if (sign != std::string::npos && text[sign - 1] != 'e') text.insert(sign, "e");
    return parse_number(text);
}

struct Opening {
    std::vector<double> values;
    bool whole = true;  ///< the line holds nothing else
};

Opening opening_of(std::string_view text) {
    constexpr std::size_t most = 32;  // WRF has room for 21 domains
    Opening opening;
    const std::string_view line = text.substr(0, std::min<std::size_t>(text.find('\n'), 1000));
    const std::vector<std::string> fields = split(line.substr(0, line.find('/')), ',');
    opening.whole = !contains(line, "/");
    for (const std::string& field : fields) {
        // Nothing between two commas would leave one of WRF's variables unset.
        if (trim(field).empty() && &field != &fields.back()) return {opening.values, false};
        for (const std::string& word : words(trim(field))) {
            const std::size_t star = word.find('*');  // as in 3*0.5
            const auto repeats = star == std::string::npos ? 1.0 : parse_number(word.substr(0, star));
            const auto value = fortran_number(word.substr(star + 1));
            if (!value || !repeats || *repeats < 1) return {opening.values, false};
            opening.values.insert(opening.values.end(), static_cast<std::size_t>(std::min<double>(*repeats, most)),
                                  *value);
        }
    }
    return opening;
}

}  // namespace

std::string ListInput::where() {
    ended();
    return fmt::format("{}:{}", source_, line_);
}

std::vector<double> ListInput::peek() {
    return ended() ? std::vector<double>() : opening_of(text_).values;
}

std::vector<double> ListInput::read(std::size_t count, const std::string& meaning) {
    const std::string start = where();
    std::vector<double> values;
    for (bool more = true; values.size() < count && more && !ended();) {
        const Opening opening = opening_of(text_);
        // A short line followed by a full one is a slip, which WRF would turn into nonsense.
        if (!values.empty() && values.size() + opening.values.size() > count) break;
        values.insert(values.end(), opening.values.begin(), opening.values.end());
        more = opening.whole;
        next_line();
    }
    if (values.size() < count) {
        throw InputError("too-few-numbers",
                         fmt::format("{}: expected {} number(s) and found {}", start, count, values.size()),
                         "This line gives " + meaning + ", with a decimal point.");
    }
    values.resize(count);
    return values;
}

void ListInput::next_line() {
    text_.remove_prefix(std::min(text_.find('\n'), text_.size() - 1) + 1);
    ++line_;
}

bool ListInput::ended() {
    for (; !text_.empty(); next_line()) {
        const std::string_view line = trim(text_.substr(0, text_.find('\n')));
        if (!line.empty() && !line.starts_with('#')) return false;
        if (!line.empty()) comments.push_back(line_);
    }
    return true;
}

}  // namespace twoscale
