#pragma once

#include <yaml-cpp/yaml.h>

#include "config/case.hpp"

// What the keys of a case file are made of. Only this folder includes it.

namespace twoscale::schema {

struct Key;

/// A value in a case file. Each reading of it either succeeds or throws InputError with its line and its key.
struct Value {
    YAML::Node node;
    Case& settings;   ///< which is told where each key is stated
    std::string key;  ///< such as `internal.gamma`; empty for the whole file
    int line;

    [[nodiscard]] std::string where() const { return settings.path + ":" + std::to_string(line); }
    [[nodiscard]] std::string text() const;
    [[nodiscard]] double number(double least, double most) const;
    /// A list's items. Anything else is a list of one.
    [[nodiscard]] std::vector<Value> items() const;
    /// A mapping's values, by their names.
    [[nodiscard]] std::vector<std::pair<std::string, Value>> entries() const;
    /// Reads a mapping, all of whose names must be among `keys`.
    void read(const std::vector<Key>& keys) const;
    [[noreturn]] void refuse(Code code, const std::string& fault, const std::string& remedy) const;
};

/// The whole of the case's text.
[[nodiscard]] Value parse(Case& settings);

/// Reads one kind of value into the variable that it is bound to. That variable's first value is its default.
struct Reader {
    std::string type;
    std::string fallback;
    std::function<void(const Value&)> read;
    std::vector<Key> members;  ///< those that have a table of their own in the reference page
};

struct Rule {
    std::vector<WeatherKind> kinds = {};  ///< of the weather that the key has an effect on; empty for all
    bool required = false;
};
inline const Rule required{.required = true};
inline const Rule for_runs{{WeatherKind::Wrf, WeatherKind::Mpas, WeatherKind::Cf}};
inline const Rule for_grids{{WeatherKind::Wrf, WeatherKind::Cf}};
inline const Rule for_times{{WeatherKind::Wrf, WeatherKind::Mpas, WeatherKind::Cf, WeatherKind::Series}};

struct Key {
    std::string name;
    Reader reader;
    std::string example = {};  ///< in YAML
    std::string help = {};
    Rule rule = {};
};

[[nodiscard]] Reader text(std::string& target);
[[nodiscard]] Reader texts(std::vector<std::string>& target);
[[nodiscard]] Reader number(double& target, double least, double most);
[[nodiscard]] Reader integer(int& target, int least, int most);
[[nodiscard]] Reader boolean(bool& target);
[[nodiscard]] Reader two_numbers(Vec2& target, Vec2 most);
[[nodiscard]] Reader duration(Time& target, std::string fallback);
/// A mapping of `from` and `until`.
[[nodiscard]] Reader interval(Interval& target);
[[nodiscard]] Reader section(const std::vector<Key>& members);

/// One of `names`. `set` is given its number among them.
[[nodiscard]] Reader choice(const Spellings& names, std::string fallback, const std::function<void(std::size_t)>& set);
[[nodiscard]] Reader choice(std::string& target, const Spellings& names);
template <class Choice>
[[nodiscard]] Reader choice(Choice& target) {
    return choice(spellings(target), spelling_of(target),
                  [&target](std::size_t n) { target = static_cast<Choice>(n); });
}

/// A list of mappings, each read into a new item through the keys that `keys_of` binds to it.
template <class Item>
[[nodiscard]] Reader records(std::vector<Item>& target, std::vector<Key> (*keys_of)(Item&)) {
    static Item defaults;
    const auto read = [&target, keys_of](const Value& list) {
        for (const Value& value : list.items()) {
            Item& item = target.emplace_back();
            if constexpr (requires { item.where; }) item.where = value.where();
            value.read(keys_of(item));
        }
    };
    return {"list", "", read, keys_of(defaults)};
}

/// A Markdown table of the keys, followed by one for each that has members.
[[nodiscard]] std::string reference_of(const std::vector<Key>& keys, const std::string& prefix = "");

}  // namespace twoscale::schema
