#include "plugin/command/sweep.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_points = 100000;

/// `3`, `0:10` or `0:10:2`.
std::vector<double> values_of(const std::string& flag, const std::string& text) {
    const auto refuse = [&] {
        throw InputError("bad-number",
                         fmt::format("--{} is \"{}\", which is not a number or a range of at most {} values", flag,
                                     printable(text), most_points),
                         "Give a number with a decimal point, FROM:TO:STEP, or FROM:TO for 11 values.");
    };
    std::vector<double> parts;
    for (const std::string& part : split(text, ':')) parts.push_back(parse_number(part).value_or(missing));
    if (parts.size() > 3 || !std::all_of(parts.begin(), parts.end(), [](double part) { return known(part); })) refuse();
    if (parts.size() == 1 || parts[0] == parts[1]) return {parts[0]};
    const double step = parts.size() == 3 ? parts[2] : (parts[1] - parts[0]) / 10;
    const double steps = (parts[1] - parts[0]) / step;
    if (!(steps >= 0 && steps < most_points)) refuse();
    std::vector<double> values;
    for (int n = 0; n <= steps + 1e-9; ++n)
        values.push_back(parse_number(fmt::format("{:.13g}", parts[0] + n * step)).value_or(missing));
    return values;
}

void print_answers(const std::vector<Answer>& answers, bool as_table, bool as_json) {
    nlohmann::ordered_json rows;
    Passage table{Passage::Figures, "", std::vector<TextRow>(answers.size() + 1)};
    for (std::size_t column = 0; column < answers.front().size(); ++column) {
        if (std::ranges::none_of(answers, [&](const Answer& answer) { return known(answer[column].second); })) continue;
        table.rows[0].push_back(answers.front()[column].first);
        for (std::size_t n = 0; n < answers.size(); ++n) {
            const auto& [name, value] = answers[n][column];
            table.rows[n + 1].push_back(known(value) ? fmt::format("{:.5g}", value) : "-");
            if (known(value)) rows[n][name] = value;
            if (!as_table && !as_json) fmt::print("{:<24}{:.6g}\n", name, value);
        }
    }
    if (as_json) fmt::print("{}\n", (as_table ? nlohmann::ordered_json{{"rows", rows}} : rows[0]).dump());
    if (as_table && !as_json) fmt::print("{}", as_text({table}));
}

}  // namespace

bool Point::on(const std::string& flag) {
    used_.insert(flag);
    return has(flag);
}

std::string Point::text(const std::string& flag, const std::string& otherwise) {
    return on(flag) ? flags_.at(flag) : otherwise;
}

double Point::number(const std::string& flag, double least, double most, std::optional<double> otherwise) {
    const std::string typed = flag.starts_with("spacing") ? "spacing" : flag;
    if (!on(typed)) {
        if (!otherwise)
            throw InputError("missing-flag", "--" + typed + " is needed here", "Add it; --help says what it is.");
        return *otherwise;
    }
    const double value = numbers_.at(flag);
    if (value < least || value > most)
        throw InputError("flag-out-of-range", fmt::format("--{} {:g} is outside the model's range", typed, value),
                         fmt::format("Give a value from {:g} to {:g}.", least, most));
    return value;
}

void Point::require_all_used() const {
    for (const auto& entry : flags_) {
        if (!used_.contains(entry.first))
            throw InputError("flag-without-effect", "--" + entry.first + " has no effect beside the other flags",
                             "Leave it out, or give one model of M and one of C_T* only.");
    }
}

void sweep(const std::vector<FlagHelp>& known_flags, const Flags& flags,
           const std::function<Answer(Point&)>& evaluate) {
    std::vector<std::pair<std::string, std::vector<double>>> axes;
    for (const FlagHelp& flag : known_flags) {
        if (flag.kind == FlagHelp::Number && flags.contains(flag.name))
            axes.emplace_back(flag.name, values_of(flag.name, flags.at(flag.name)));
    }
    if (flags.contains("spacing")) {
        const auto parts = split(flags.at("spacing"), ',');
        if (parts.size() > 2)
            throw InputError("bad-number", "--spacing has more than two parts",
                             "Give the spacings along x and y, as 7,5.");
        axes.emplace_back("spacing-x", values_of("spacing", parts.front()));
        if (parts.size() == 2) axes.emplace_back("spacing-y", values_of("spacing", parts.back()));
    }
    double count = 1;
    for (const auto& axis : axes) count *= static_cast<double>(axis.second.size());
    if (count > most_points)
        throw InputError("too-many-rows",
                         fmt::format("the ranges make {:g} rows, and the limit is {}", count, most_points),
                         "Take longer steps.");

    std::vector<Answer> rows;
    for (std::size_t row = 0; row < static_cast<std::size_t>(count); ++row) {
        std::map<std::string, double> numbers;
        Answer answer;
        std::size_t rest = row;
        for (auto axis = axes.rbegin(); axis != axes.rend(); rest /= axis->second.size(), ++axis) {
            numbers[axis->first] = axis->second[rest % axis->second.size()];
            if (axis->second.size() > 1)
                answer.emplace(answer.begin(), replace_all(axis->first, "-", "_"), numbers[axis->first]);
        }
        if (numbers.contains("spacing-x")) numbers.emplace("spacing-y", numbers["spacing-x"]);
        Point point(flags, numbers);
        for (const auto& entry : evaluate(point)) {
            if (std::none_of(answer.begin(), answer.end(), [&](const auto& held) { return held.first == entry.first; }))
                answer.push_back(entry);
        }
        point.require_all_used();
        rows.push_back(answer);
    }
    print_answers(rows, count > 1, flags.contains("json"));
}

}  // namespace twoscale
