#include "config/schema.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <map>
#include <set>

#include "config/examples.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_items = 20000;

int line_of(const YAML::Node& node, int otherwise) {
    return node.Mark().line >= 0 ? node.Mark().line + 1 : otherwise;
}

}  // namespace

Value::Value(const YAML::Node& node, std::string path, std::string key, int line)
    : node_(std::make_shared<YAML::Node>(node)), path_(std::move(path)), key_(std::move(key)), line_(line) {}

Value Value::parse(const std::string& text, const std::string& path) {
    // The parser takes some hundred bytes for each value, and aliases can make a few values into very many.
    const auto count = [&](std::string_view marks) {
        return std::count_if(text.begin(), text.end(), [&](char c) { return marks.find(c) != std::string_view::npos; });
    };
    std::size_t aliases = 0;
    for (std::size_t at = text.find('*', 1); at != std::string::npos; at = text.find('*', at + 1))
        aliases += contains(" ,[", text.substr(at - 1, 1)) ? 1 : 0;
    if (count(",:[{\n") > 100000 || aliases * static_cast<std::size_t>(count(",:\n")) > 5000000) {
        throw InputError("too-large", path + " holds more than 100,000 values, or too many aliases of them",
                         "Name many files with a pattern, such as wrfout_d01_*.");
    }
    try {
        return {YAML::Load(text), path, "the case", 1};
    } catch (const YAML::Exception& error) {
        throw InputError(
            "invalid-yaml",
            fmt::format("{}:{}: not valid YAML, or nested too deep: {}", path, error.mark.line + 1,
                        printable(error.msg)),
            "Indent with spaces, and put quotes round a value that starts with * or holds a colon and a space.");
    }
}

std::string Value::where() const {
    return fmt::format("{}:{}", path_, line_);
}

void Value::refuse(Code code, const std::string& fault, const std::string& remedy) const {
    throw InputError(code, fmt::format("{}: {} {}", where(), key_, fault), remedy);
}

std::string Value::text() const {
    if (!node_->IsScalar() || node_->Scalar().empty())
        refuse("not-one-value", "is empty, or a list or mapping", "Give it one value.");
    if (node_->Tag().size() > 1 && node_->Tag().starts_with('!'))
        refuse("yaml-tag", "has the tag " + printable(node_->Tag()), "Give a path or a value, with no tag.");
    if (node_->Scalar().find('\0') != std::string::npos) refuse("not-text", "holds a null character", "Remove it.");
    if (contains(node_->Scalar(), "\uFFFD"))
        refuse("not-utf8", "has a letter that is not UTF-8", "Save the case file as UTF-8.");
    return node_->Scalar();
}

double Value::number(double least, double most) const {
    const auto value = parse_number(text());
    if (!value)
        refuse("not-a-number", fmt::format("is \"{}\", which is not a number", printable(text())),
               "Write it with a decimal point and no unit.");
    if (*value < least || *value > most)
        refuse("out-of-range", fmt::format("is {:g}", *value),
               fmt::format("Give a number from {:g} to {:g}.", least, most));
    return *value;
}

std::vector<Value> Value::items() const {
    if (!node_->IsSequence()) return {*this};
    if (node_->size() == 0 || node_->size() > most_items)
        refuse("list-length", fmt::format("has {} items", node_->size()), fmt::format("Give 1 to {}.", most_items));
    std::vector<Value> values;
    for (const auto& item : *node_) values.push_back({item, path_, key_, line_of(item, line_)});
    return values;
}

bool Value::is_mapping() const {
    return node_->IsMap();
}

bool Value::blank() const {
    return node_->IsNull() || (node_->IsScalar() ? node_->Scalar().empty() : node_->size() == 0);
}

std::vector<std::pair<std::string, Value>> Value::entries() const {
    if (!node_->IsMap() || node_->size() == 0)
        refuse("not-a-mapping", "is not a mapping of keys to values", "Write it as {key: value}.");
    std::vector<std::pair<std::string, Value>> result;
    std::set<std::string> seen;
    for (const auto& entry : *node_) {
        const int line = line_of(entry.first, line_);
        const std::string name = Value(entry.first, path_, "a key of " + key_, line).text();
        result.emplace_back(name, Value(entry.second, path_, key_ + "." + printable(name), line));
        if (!seen.insert(name).second)
            result.back().second.refuse("repeated-key", "is given twice", "Give its values as one list.");
    }
    return result;
}

void Value::read(const std::vector<Key>& keys) const {
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const Key& key : keys) names.push_back(key.name);
    if (!node_->IsMap())
        refuse("not-a-mapping", "is not a mapping of keys to values", "Its keys are " + join(names) + ".");
    std::set<std::string> seen;
    for (const auto& entry : *node_) {
        const std::string name = entry.first.IsScalar() ? entry.first.Scalar() : "";
        const Value value(entry.second, path_, name, line_of(entry.first, line_));
        const auto key = std::find(names.begin(), names.end(), name);
        if (key == names.end()) {
            throw InputError(
                "unknown-key", fmt::format("{}: unknown key \"{}\" in {}", value.where(), printable(name), key_),
                fmt::format("Did you mean \"{}\"? The keys here are {}.", nearest(name, names), join(names)));
        }
        if (!seen.insert(name).second) value.refuse("repeated-key", "is given twice", "Remove one.");
        keys[key - names.begin()].read(value);
    }
    for (const Key& key : keys) {
        if (key.required && !seen.contains(key.name))
            refuse("missing-key", fmt::format("lacks the key \"{}\"", key.name), "Add it. " + key.help);
    }
}

Key text_key(std::string name, std::string& target, std::string help) {
    return {std::move(name), "text", target, std::move(help), [&target](const Value& value) { target = value.text(); }};
}

Key list_key(std::string name, std::vector<std::string>& target, std::string help) {
    return {std::move(name), "text or list", "", std::move(help), [&target](const Value& list) {
                for (const Value& value : list.items()) target.push_back(value.text());
            }};
}

Key choice_key(std::string name, std::string& target, const std::vector<std::string>& choices, std::string help) {
    return {std::move(name), "`" + join(choices, "`, `") + "`", target, std::move(help),
            [&target, choices](const Value& value) {
                target = lower(value.text());
                if (one_of(target, choices)) return;
                value.refuse(
                    "unknown-choice", fmt::format("is \"{}\", which is unknown", printable(target)),
                    fmt::format("Did you mean \"{}\"? The choices are {}.", nearest(target, choices), join(choices)));
            }};
}

Key number_key(std::string name, double& target, double least, double most, std::string help) {
    return {std::move(name), fmt::format("{:g} to {:g}", least, most), known(target) ? fmt::format("{:g}", target) : "",
            std::move(help), [&target, least, most](const Value& value) { target = value.number(least, most); }};
}

Key integer_key(std::string name, int& target, int least, int most, std::string help) {
    return {std::move(name), fmt::format("{} to {}", least, most), std::to_string(target), std::move(help),
            [&target, least, most](const Value& value) {
                target = static_cast<int>(value.number(least, most));
                if (target != value.number(least, most))
                    value.refuse("not-a-whole-number", "is not a whole number", "Give a whole number.");
            }};
}

Key switch_key(std::string name, bool& target, std::string help) {
    return {std::move(name), "`true`, `false`", target ? "true" : "false", std::move(help),
            [&target](const Value& value) {
                target = one_of(lower(value.text()), {"true", "yes", "on"});
                if (!target && !one_of(lower(value.text()), {"false", "no", "off"}))
                    value.refuse("not-true-or-false", "is neither true nor false", "Give one of those.");
            }};
}

Key pair_key(std::string name, Vec2& target, Vec2 most, std::string help) {
    return {std::move(name), "two numbers", "", std::move(help), [&target, most](const Value& value) {
                const auto items = value.items();
                if (items.size() != 2)
                    value.refuse("not-two-numbers", "is not two numbers", "Write them as [first, second].");
                target = {items[0].number(-most.x, most.x), items[1].number(-most.y, most.y)};
            }};
}

Key duration_key(std::string name, Time& target, std::string help) {
    return {std::move(name), "duration", std::to_string(target), std::move(help), [&target](const Value& value) {
                const std::map<std::string, double> seconds{
                    {"s", 1},        {"sec", 1},     {"seconds", 1}, {"m", 60},      {"min", 60},
                    {"minutes", 60}, {"h", 3600},    {"hr", 3600},   {"hour", 3600}, {"hours", 3600},
                    {"d", 86400},    {"day", 86400}, {"days", 86400}};
                const std::string text = lower(value.text());
                const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
                const double count = parse_number(text.substr(0, end)).value_or(missing);
                const auto unit = seconds.find(std::string(trim(text.substr(end))));
                if (!(count < 1e8) || (unit == seconds.end() && text != "0")) {
                    value.refuse("not-a-duration", fmt::format("is \"{}\", which is not a duration", printable(text)),
                                 "Give a number and its unit, such as 2h, 90min or 1d.");
                }
                target = count == 0 ? 0 : std::llround(count * unit->second);
            }};
}

Key interval_key(std::string name, Interval& target, std::string help) {
    const auto end = [](const char* key, Time& time) {
        return Key{key, "date", "", "", [&time](const Value& value) {
                       const auto date = parse_date(value.text());
                       if (!date)
                           value.refuse("not-a-date",
                                        fmt::format("is \"{}\", which is not a date", printable(value.text())),
                                        "Write it as 2020-01-31 or 2020-01-31T12:00, in UTC.");
                       time = *date;
                   }};
    };
    return {std::move(name), "mapping", "", std::move(help), [&target, end](const Value& value) {
                value.read({end("from", target.from), end("until", target.until)});
                if (target.empty())
                    value.refuse("empty-interval", "ends no later than it starts",
                                 "Put until after from. The time at until does not count.");
            }};
}

Key section_key(std::string name, const std::vector<Key>& members, std::string help) {
    return {std::move(name), "mapping", "", std::move(help), [members](const Value& value) { value.read(members); },
            members};
}

Key required(Key key) {
    key.required = true;
    return key;
}

std::string reference_of(const std::vector<Key>& keys, const std::string& prefix) {
    std::string table = "| Key | Type | Default | Meaning | Example |\n|---|---|---|---|---|\n";
    std::string sections;
    for (const Key& key : keys) {
        const std::string fallback = key.required ? "required" : key.fallback.empty() ? "" : "`" + key.fallback + "`";
        const std::string example = key_example(prefix + key.name);
        table += fmt::format("| `{}` | {} | {} | {} | {} |\n", key.name, key.type, fallback, key.help,
                             example.empty() ? "" : fmt::format("`{}: {}`", key.name, example));
        if (!key.members.empty())
            sections +=
                fmt::format("\n## `{}{}`\n\n{}", prefix, key.name, reference_of(key.members, prefix + key.name + "."));
    }
    return table + sections;
}

}  // namespace twoscale
