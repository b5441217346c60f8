#include "adapters/wrf/namelist.hpp"

#include <fmt/format.h>

#include "adapters/wrf/list_input.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// In lower case and on one line, without comments and quoted text.
std::string namelist_code(const std::string& text) {
    std::string code;
    char closing = 0;
    for (const char c : lower(text)) {
        if (closing != 0 && c != closing && c != '\n') continue;
        const bool opens = closing == 0 && contains("!'\"", std::string(1, c));
        code += opens || closing != 0 || (c >= '\t' && c <= '\r') ? ' ' : c == '$' ? '&' : c;
        closing = !opens ? '\0' : c == '!' ? '\n' : c;
    }
    return code;
}

}  // namespace

std::vector<double> namelist_numbers(const std::string& text, const std::string& key, const std::string& source) {
    const auto require = [&](bool holds) {
        if (!holds)
            throw InputError("unreadable-namelist", fmt::format("{}: {} cannot be read", source, key),
                             fmt::format("Write it in &physics as {} = 1, 0, with a value for each domain.", key));
    };
    const std::string code = namelist_code(text);
    const std::size_t start = code.find("&physics ");
    require(start != std::string::npos || !contains(code, key));
    if (start == std::string::npos) return {};
    const std::string group = code.substr(start, code.find_first_of("/&", start + 1) - start);
    std::vector<double> values;
    for (std::size_t at = 0; (at = group.find(key, at + 1)) != std::string::npos;) {
        const std::string rest = group.substr(at + key.size(), 1000);
        if (!contains(" ,", group.substr(at - 1, 1)) || !contains(" (=", rest.substr(0, 1))) continue;
        const std::size_t equals = rest.find('=');
        const std::string index = replace_all(replace_all(rest.substr(0, equals), "(", ""), ")", "");
        const double first = trim(index).empty() ? 1 : parse_number(trim(index)).value_or(0);
        require(equals != std::string::npos && first >= 1 && first <= 32);
        const std::string list =
            rest.substr(equals + 1, rest.find_first_not_of("0123456789*+, ", equals + 1) - equals - 1);
        const std::vector<double> own = ListInput(list, source).peek();
        // An empty place would leave a domain's value as it was.
        const std::string packed = replace_all(list, " ", "");
        require(!own.empty() && own.size() < 32 && !contains(packed, ",,") && !contains(packed + ",", "*,"));
        const auto place = static_cast<std::size_t>(first) - 1;
        values.resize(std::max(values.size(), place + own.size()));
        std::copy(own.begin(), own.end(), &values[place]);
    }
    return values;
}

}  // namespace twoscale
