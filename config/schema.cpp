#include "config/schema.hpp"

#include <fmt/format.h>

#include <set>

#include "coupler/core/text.hpp"

namespace twoscale::schema {
namespace {

int line_of(const YAML::Node& node, int otherwise) {
    return node.Mark().line >= 0 ? node.Mark().line + 1 : otherwise;
}

[[noreturn]] void refuse_as(const Value& value, Code code, const char* wanted, const std::string& remedy) {
    value.refuse(code, fmt::format("is \"{}\", which is not {}", printable(value.text()), wanted), remedy);
}

Reader date(Time& target) {
    return {"date", "", [&target](const Value& value) {
                const std::optional<Time> time = parse_date(value.text());
                if (!time)
                    refuse_as(value, "not-a-date", "a date", "Write it as 2020-01-31 or 2020-01-31T12:00, in UTC.");
                target = *time;
            }};
}

}  // namespace

Value parse(Case& settings) {
    const std::string& text = settings.text;
    // The parser takes some hundred bytes for each value, and aliases can make a few values into very many.
    const auto count = [&](std::string_view marks) {
        return std::count_if(text.begin(), text.end(), [&](char c) { return marks.find(c) != std::string_view::npos; });
    };
    std::size_t aliases = 0;
    for (std::size_t at = text.find('*', 1); at != std::string::npos; at = text.find('*', at + 1))
        aliases += contains(" ,[", text.substr(at - 1, 1)) ? 1 : 0;
    if (count(",:[{\n") > 100000 || aliases * static_cast<std::size_t>(count(",:\n")) > 5000000) {
        throw InputError("too-large", settings.path + " holds more than 100,000 values, or too many aliases of them",
                         "Name many files with a pattern, such as wrfout_d01_*.");
    }
    try {
        return {YAML::Load(text), settings, "", 1};
    } catch (const YAML::Exception& error) {
        Value{{}, settings, "", error.mark.line + 1}.refuse(
            "invalid-yaml", "is not valid YAML, or is nested too deep: " + printable(error.msg),
            "Indent with spaces, and put quotes round a value that starts with * or holds a colon and a space.");
    }
}

void Value::refuse(Code code, const std::string& fault, const std::string& remedy) const {
    throw InputError(code, fmt::format("{}: {} {}", where(), key.empty() ? "the case" : key, fault), remedy);
}

std::string Value::text() const {
    if (!node.IsScalar() || node.Scalar().empty())
        refuse("not-one-value", "is empty, or a list or mapping", "Give it one value.");
    if (node.Tag().size() > 1 && node.Tag().starts_with('!'))
        refuse("yaml-tag", "has the tag " + printable(node.Tag()), "Give a path or a value, with no tag.");
    if (node.Scalar().find('\0') != std::string::npos) refuse("not-text", "holds a null character", "Remove it.");
    if (contains(node.Scalar(), "\uFFFD"))
        refuse("not-utf8", "has a letter that is not UTF-8", "Save the case file as UTF-8.");
    return node.Scalar();
}

double Value::number(double least, double most) const {
    const std::optional<double> value = parse_number(text());
    if (!value) refuse_as(*this, "not-a-number", "a number", "Write it with a decimal point and no unit.");
    if (*value < least || *value > most)
        refuse("out-of-range", "is " + text(), fmt::format("Give a number from {:g} to {:g}.", least, most));
    return *value;
}

std::vector<Value> Value::items() const {
    if (!node.IsSequence()) return {*this};
    if (node.size() == 0 || node.size() > 20000)
        refuse("list-length", fmt::format("has {} items", node.size()), "Give 1 to 20,000.");
    std::vector<Value> values;
    for (const auto& item : node) values.push_back({item, settings, key, line_of(item, line)});
    return values;
}

std::vector<std::pair<std::string, Value>> Value::entries() const {
    if (!node.IsMap()) refuse("not-a-mapping", "is not a mapping of keys to values", "Write it as {key: value}.");
    std::vector<std::pair<std::string, Value>> entries;
    std::set<std::string> seen;
    for (const auto& entry : node) {
        const int own_line = line_of(entry.first, line);
        const std::string name = Value{entry.first, settings, "a key", own_line}.text();
        const Value value{entry.second, settings, (key.empty() ? "" : key + ".") + printable(name), own_line};
        if (!seen.insert(name).second) value.refuse("repeated-key", "is given twice", "Keep one, or give one list.");
        entries.emplace_back(name, value);
    }
    return entries;
}

void Value::read(const std::vector<Key>& keys) const {
    std::vector<std::string> names;
    for (const Key& one : keys) names.push_back(one.name);
    for (const auto& [name, value] : entries()) {
        const auto found = std::ranges::find(keys, name, &Key::name);
        if (found == keys.end()) {
            throw InputError(
                "unknown-key",
                fmt::format("{}: unknown key \"{}\" in {}", value.where(), printable(name),
                            key.empty() ? "the case" : key),
                fmt::format("Did you mean \"{}\"? The keys here are {}.", nearest(name, names), join(names)));
        }
        settings.stated.emplace(value.key, value.where());
        found->reader.read(value);
    }
    for (const Key& one : keys) {
        if (one.rule.required && !node[one.name])
            refuse("missing-key", fmt::format("lacks the key \"{}\"", one.name), "Add it. " + one.help);
    }
}

Reader text(std::string& target) {
    return {"text", target, [&target](const Value& value) { target = value.text(); }};
}

Reader texts(std::vector<std::string>& target) {
    return {"text or list", "", [&target](const Value& list) {
                for (const Value& value : list.items()) target.push_back(value.text());
            }};
}

Reader choice(const Spellings& names, std::string fallback, const std::function<void(std::size_t)>& set) {
    return {"`" + join(names, "`, `") + "`", std::move(fallback), [names, set](const Value& value) {
                const auto found = std::ranges::find(names, lower(value.text()));
                if (found == names.end())
                    refuse_as(value, "unknown-choice", "a choice",
                              fmt::format("Did you mean \"{}\"? The choices are {}.", nearest(value.text(), names),
                                          join(names)));
                set(found - names.begin());
            }};
}

Reader choice(std::string& target, const Spellings& names) {
    return choice(names, target, [&target, names](std::size_t n) { target = names[n]; });
}

Reader number(double& target, double least, double most) {
    return {fmt::format("{:g} to {:g}", least, most), known(target) ? fmt::format("{:g}", target) : "",
            [&target, least, most](const Value& value) { target = value.number(least, most); }};
}

Reader integer(int& target, int least, int most) {
    return {fmt::format("{} to {}", least, most), std::to_string(target), [&target, least, most](const Value& value) {
                target = static_cast<int>(value.number(least, most));
                if (target != value.number(least, most)) refuse_as(value, "not-a-whole-number", "whole", "Round it.");
            }};
}

Reader boolean(bool& target) {
    return {"`true`, `false`", target ? "true" : "false", [&target](const Value& value) {
                target = one_of(lower(value.text()), {"true", "yes", "on"});
                if (!target && !one_of(lower(value.text()), {"false", "no", "off"}))
                    refuse_as(value, "not-true-or-false", "true or false", "Give one of those.");
            }};
}

Reader two_numbers(Vec2& target, Vec2 most) {
    return {"two numbers", "", [&target, most](const Value& value) {
                const std::vector<Value> items = value.items();
                if (items.size() != 2) value.refuse("not-two-numbers", "is not two numbers", "Write [first, second].");
                target = {items[0].number(-most.x, most.x), items[1].number(-most.y, most.y)};
            }};
}

Reader duration(Time& target, std::string fallback) {
    return {"duration", std::move(fallback), [&target](const Value& value) {
                const std::map<std::string, double> seconds{
                    {"s", 1},        {"sec", 1},     {"seconds", 1}, {"m", 60},      {"min", 60},
                    {"minutes", 60}, {"h", 3600},    {"hr", 3600},   {"hour", 3600}, {"hours", 3600},
                    {"d", 86400},    {"day", 86400}, {"days", 86400}};
                const std::string text = lower(value.text());
                const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
                const double count = parse_number(text.substr(0, end)).value_or(missing);
                const auto unit = seconds.find(std::string(trim(text.substr(end))));
                if (!(count < 1e8) || (unit == seconds.end() && text != "0"))
                    refuse_as(value, "not-a-duration", "a duration", "Give a number and its unit: 2h, 90min or 1d.");
                target = count == 0 ? 0 : std::llround(count * unit->second);
            }};
}

Reader interval(Interval& target) {
    return {"mapping", "", [&target](const Value& value) {
                value.read({{"from", date(target.from)}, {"until", date(target.until)}});
                if (target.empty())
                    value.refuse("empty-interval", "ends no later than it starts",
                                 "Put until after from. The time at until does not count.");
            }};
}

Reader section(const std::vector<Key>& members) {
    return {"mapping", "", [members](const Value& value) { value.read(members); }, members};
}

std::string reference_of(const std::vector<Key>& keys, const std::string& prefix) {
    std::string table = "| Key | Type | Default | Meaning | Example |\n|---|---|---|---|---|\n";
    std::string sections;
    for (const auto& [name, reader, example, help, rule] : keys) {
        const std::string fallback = rule.required             ? "required"
                                     : reader.fallback.empty() ? ""
                                                               : "`" + reader.fallback + "`";
        table += fmt::format("| `{0}` | {1} | {2} | {3} | `{0}: {4}` |\n", name, reader.type, fallback, help, example);
        if (!reader.members.empty())
            sections +=
                fmt::format("\n## `{}{}`\n\n{}", prefix, name, reference_of(reader.members, prefix + name + "."));
    }
    return table + sections;
}

}  // namespace twoscale::schema
