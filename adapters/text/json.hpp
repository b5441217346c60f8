#pragma once

// Only source files include this, since it is slow to compile.

#include <nlohmann/json.hpp>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

using Json = nlohmann::ordered_json;

/// Parses a text and hands it to `use`. Any fault in its syntax, depth or types becomes an InputError naming `source`.
template <class Use>
void read_json(const std::string& text, const std::string& source, const std::string& remedy, Use use) {
    constexpr int deepest = 64;
    const auto guard = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > deepest) throw InputError("too-deep", source + " nests more than 64 levels deep", remedy);
        return true;
    };
    try {
        use(Json::parse(text, guard, true, true));
    } catch (const Json::exception& error) {
        throw InputError("invalid-json", source + ": " + printable(error.what(), 240), remedy);
    }
}

/// A number that may be null, as a missing one is written.
[[nodiscard]] inline double number_or_missing(const Json& value) {
    return value.is_null() ? missing : value.get<double>();
}

[[nodiscard]] inline std::string json_text(const Json& value, int indent = 2) {
    return value.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace twoscale
