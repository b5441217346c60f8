#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"

namespace YAML {
class Node;
}

namespace twoscale {

struct Key;

/// A value in a case file. Each reading of it either succeeds or throws InputError with its line and its key.
class Value {
public:
    [[nodiscard]] static Value parse(const std::string& text, const std::string& path);

    [[nodiscard]] std::string where() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] double number(double least, double most) const;
    /// A list's items. Anything else is a list of one.
    [[nodiscard]] std::vector<Value> items() const;
    [[nodiscard]] bool is_mapping() const;
    /// Whether it is `""`, `{}` or nothing at all.
    [[nodiscard]] bool blank() const;
    /// A mapping whose keys are the user's own.
    [[nodiscard]] std::vector<std::pair<std::string, Value>> entries() const;
    /// Reads a mapping, all of whose keys must be among `keys`.
    void read(const std::vector<Key>& keys) const;
    [[noreturn]] void refuse(Code code, const std::string& fault, const std::string& remedy) const;

private:
    Value(const YAML::Node& node, std::string path, std::string key, int line);
    std::shared_ptr<const YAML::Node> node_;
    std::string path_;
    std::string key_;
    int line_;
};

/// A key, bound to the variable that it sets. That variable's first value is its default.
struct Key {
    std::string name;
    std::string type;
    std::string fallback;
    std::string help;
    std::function<void(const Value&)> read;
    std::vector<Key> members = {};  ///< for the reference page only
    bool required = false;
};

[[nodiscard]] Key text_key(std::string name, std::string& target, std::string help);
[[nodiscard]] Key list_key(std::string name, std::vector<std::string>& target, std::string help);
[[nodiscard]] Key choice_key(std::string name, std::string& target, const std::vector<std::string>& choices,
                             std::string help);
[[nodiscard]] Key number_key(std::string name, double& target, double least, double most, std::string help);
[[nodiscard]] Key integer_key(std::string name, int& target, int least, int most, std::string help);
[[nodiscard]] Key switch_key(std::string name, bool& target, std::string help);
[[nodiscard]] Key pair_key(std::string name, Vec2& target, Vec2 most, std::string help);
[[nodiscard]] Key duration_key(std::string name, Time& target, std::string help);
/// A mapping of `from` and `until`.
[[nodiscard]] Key interval_key(std::string name, Interval& target, std::string help);
[[nodiscard]] Key section_key(std::string name, const std::vector<Key>& members, std::string help);
[[nodiscard]] Key required(Key key);

/// A list of mappings, each read into a new item through the keys that `keys_of` binds to it.
template <class Item>
[[nodiscard]] Key records_key(std::string name, std::vector<Item>& target, std::vector<Key> (*keys_of)(Item&),
                              std::string help) {
    static Item example;
    const auto read = [&target, keys_of](const Value& list) {
        for (const Value& value : list.items()) {
            Item& item = target.emplace_back();
            if constexpr (requires { item.where; }) item.where = value.where();
            value.read(keys_of(item));
        }
    };
    return {std::move(name), "list", "", std::move(help), read, keys_of(example)};
}

/// A Markdown table of the keys, followed by one for each that has members.
[[nodiscard]] std::string reference_of(const std::vector<Key>& keys, const std::string& prefix = "");

}  // namespace twoscale
