#include "adapters/wasp/climate.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// The roughness of water in WAsP's class 0, m.
constexpr double water_roughness = 0.0002;

/// The numbers under a file's title, line by line.
class NumberLines {
public:
    NumberLines(const std::string& text, std::string source, const char* format)
        : lines_(split(text, '\n')), source_(std::move(source)), format_(format) {
        if (trim(text).starts_with("<?xml"))
            throw InputError("wrong-format", source_ + " is XML",
                             fmt::format("Export it from WAsP as text, in the {} format.", format));
    }

    [[noreturn]] void refuse(Code code, const std::string& fault) const {
        throw InputError(code, fmt::format("{}:{}: {}", source_, line_, fault),
                         fmt::format("Check that the file is whole, and in WAsP's {} format.", format_));
    }
    [[nodiscard]] bool ended() {
        while (line_ < lines_.size() && lines_[line_].find_first_not_of(" \t\x1a") == std::string::npos) ++line_;
        return line_ >= lines_.size();
    }
    /// The next line, which must open with `least` numbers. Words after those are a comment.
    std::vector<double> line(std::size_t least, const char* what) {
        if (ended()) refuse("cut-short", fmt::format("the file ends before {}", what));
        std::vector<double> numbers;
        for (const std::string& word : words(lines_[line_++])) {
            const auto number = parse_number(replace_all(word, ",", "."));
            if (!number) break;
            numbers.push_back(*number);
        }
        if (numbers.size() < least)
            refuse("too-few-numbers", fmt::format("{} number(s) are too few for {}", numbers.size(), what));
        return numbers;
    }
    /// Exactly `count` numbers, which may run over several lines if `wrapped`.
    std::vector<double> exactly(std::size_t count, const char* what, bool wrapped = true) {
        std::vector<double> numbers = line(1, what);
        while (wrapped && numbers.size() < count) {
            const std::vector<double> more = line(1, what);
            numbers.insert(numbers.end(), more.begin(), more.end());
        }
        if (numbers.size() != count)
            refuse("row-length", fmt::format("there are {} numbers for {}, and not {}", numbers.size(), what, count));
        return numbers;
    }
    [[nodiscard]] std::size_t count(double value, double most, const char* what) const {
        if (value < 1 || value > most || value != std::floor(value))
            refuse("not-a-count", fmt::format("{:g} is no number of {}", value, what));
        return static_cast<std::size_t>(value);
    }
    [[nodiscard]] std::string title() const { return lines_.empty() ? "" : lines_.front(); }

private:
    std::vector<std::string> lines_;
    std::string source_;
    const char* format_;
    std::size_t line_ = 1;  ///< the last that was read, counted from 1
};

/// The position in the Global Wind Atlas's `<coordinates>longitude,latitude,elevation</coordinates>`.
Vec2 place_in_title(const std::string& title) {
    constexpr std::string_view tag = "<coordinates>";
    const std::size_t at = title.find(tag);
    if (at == std::string::npos) return missing_vector;
    const auto parts = split(replace_all(title.substr(at + tag.size()), "<", ","), ',');
    if (parts.size() < 2) return missing_vector;
    return place_on_earth({parse_number(parts[0]).value_or(missing), parse_number(parts[1]).value_or(missing)});
}

double sector_centre(std::size_t sector, std::size_t sectors) {
    return 360.0 * static_cast<double>(sector) / static_cast<double>(sectors);
}

/// Whether each sector's histogram adds up to 1, 100 or 1,000, or else to a count in step with the sector's frequency.
bool histograms_are_whole(const std::vector<double>& totals, const std::vector<double>& rose) {
    const double all = std::accumulate(totals.begin(), totals.end(), 0.0);
    const double shares = std::accumulate(rose.begin(), rose.end(), 0.0);
    const auto each = [&](auto fits) { return std::equal(totals.begin(), totals.end(), rose.begin(), fits); };
    const auto add_up_to = [&](double whole) {
        return each([&](double total, double share) { return share == 0 || std::abs(total / whole - 1) < 0.015; });
    };
    return add_up_to(1000) || add_up_to(100) || add_up_to(1) || each([&](double total, double share) {
               return (total > 0 || share == 0) && std::abs(total / all - share / shares) < 0.002;
           });
}

/// How much each roughness class counts: linear in ln z0 between the two that enclose the site's.
std::vector<double> class_weights(std::vector<double> classes, double roughness, const std::string& source) {
    for (double& z0 : classes) z0 = std::max(z0, water_roughness);
    const double wanted = std::max(roughness, water_roughness);
    std::vector<double> weights(classes.size());
    const std::size_t above = std::lower_bound(classes.begin(), classes.end(), wanted) - classes.begin();
    if (above == classes.size() || (above == 0 && classes[0] > wanted)) {
        throw InputError(
            "roughness-out-of-range",
            fmt::format("{} is for roughnesses from {:g} to {:g} m, and the site is {}", source, classes.front(),
                        classes.back(), roughness > 0 ? fmt::format("of {:g} m", roughness) : "water"),
            "Set surface_z0 to the site's roughness, within that range.");
    }
    weights[above] = classes[above] == wanted
                         ? 1
                         : std::log(wanted / classes[above - 1]) / std::log(classes[above] / classes[above - 1]);
    if (above > 0) weights[above - 1] = 1 - weights[above];
    return weights;
}

/// One line of a resource grid, whose fields have fixed widths.
struct GridLine {
    std::string_view text;
    std::size_t number;
    const std::string* source;

    [[nodiscard]] double field(std::size_t start, std::size_t width) const {
        if (const auto value = parse_number(text.substr(std::min(start, text.size()), width))) return *value;
        throw InputError(
            "not-a-number",
            fmt::format("{}:{}: columns {} to {} hold no number", *source, number, start + 1, start + width),
            "Check that the file is whole, and has the fixed columns of WAsP's .wrg format.");
    }
};

}  // namespace

bool opens_as_tab(const std::string& text) {
    const std::vector<std::string> lines = split(replace_all(text, ",", ".") + "\n\n", '\n');
    const std::vector<std::string> form = words(lines[2]);
    return form.size() >= 3 && form.size() <= 4 && parse_number(form[0]).value_or(361) <= 360 &&
           parse_number(form[1]).value_or(100) < 100;
}

Climate parse_tab(const std::string& text, const std::string& source) {
    NumberLines lines(text, source, ".tab");
    const std::vector<double> place = lines.line(3, "the latitude, the longitude and the height");
    const std::vector<double> form = lines.line(3, "the number of sectors, the speed factor and the direction offset");
    const std::size_t sectors = lines.count(form[0], 360, "sectors");
    if (form[1] <= 0 || (form.size() > 3 && form[3] != 0))
        lines.refuse("wrong-format",
                     "the speed factor is not positive, or a fourth number marks a variant that is not read");
    const std::vector<double> rose = lines.exactly(sectors, "the sectors' frequencies", false);
    std::vector<WindClass> classes;
    std::vector<double> totals(sectors);
    double low = 0;
    do {
        const std::vector<double> row = lines.exactly(sectors + 1, "a bin's upper limit and its frequencies", false);
        const double high = row[0] * form[1];
        if ((high <= low && !classes.empty()) || std::ranges::min(row) < 0)
            lines.refuse("impossible-value", "the bins' upper limits do not rise, or a frequency is negative");
        for (std::size_t n = 0; n < sectors; ++n) {
            classes.push_back(
                {.direction = sector_centre(n, sectors) + form[2], .frequency = row[n + 1], .low = low, .high = high});
            totals[n] += row[n + 1];
        }
        low = high;
    } while (!lines.ended());
    for (std::size_t n = 0; n < classes.size(); ++n) {
        const double total = totals[n % sectors];
        classes[n].frequency *= total > 0 ? rose[n % sectors] / total : 0;
    }
    if (!histograms_are_whole(totals, rose))
        lines.refuse("incomplete-climate", "the sectors' speeds do not add up to 1,000 per mille");
    return {source, {{place[2], classes}}, place_on_earth({place[1], place[0]})};
}

Climate parse_lib(const std::string& text, const std::string& source, double roughness, Remarks& remarks) {
    NumberLines lines(text, source, ".lib");
    const std::vector<double> form = lines.line(3, "the numbers of roughness classes, heights and sectors");
    const std::size_t sectors = lines.count(form[2], 360, "sectors");
    const std::size_t levels = lines.count(form[1], 100, "heights");
    const std::vector<double> classes =
        lines.exactly(lines.count(form[0], 100, "roughness classes"), "the roughness lengths");
    if (!std::is_sorted(classes.begin(), classes.end()))
        lines.refuse("not-rising", "the roughness lengths do not rise");
    const std::vector<double> heights = lines.exactly(levels, "the heights");
    Climate climate{source, {}, place_in_title(lines.title())};
    for (const double height : heights) {
        if (!(height > 0) || !climate.heights.emplace(height, std::vector<WindClass>(sectors, {0, 0, 0, 0})).second)
            lines.refuse("impossible-height", "a height is repeated, or not positive");
    }
    if (!known(roughness) && classes.back() > water_roughness) {
        throw InputError(
            "unclear-surface",
            source + " holds the climate over several kinds of surface, and does not say which the site has",
            "Set surface_z0, such as 0.03 m for open farmland, or set climate.surface to sea.");
    }
    roughness = value_or(roughness, 0);
    for (const double weight : class_weights(classes, roughness, source)) {
        const std::vector<double> rose = lines.exactly(sectors, "the sectors' frequencies");
        for (const double height : heights) {
            const std::vector<double> scales = lines.exactly(sectors, "Weibull's A");
            const std::vector<double> shapes = lines.exactly(sectors, "Weibull's k");
            for (std::size_t n = 0; n < sectors; ++n) {
                WindClass& sum = climate.heights.at(height)[n];
                sum = {sector_centre(n, sectors), sum.frequency + weight * rose[n], sum.scale + weight * scales[n],
                       sum.shape + weight * shapes[n]};
            }
        }
    }
    if (!lines.ended()) lines.refuse("extra-lines", "more follows than the second line announces");
    remarks.warnings.assume(
        "generalised-climate",
        fmt::format("{} is a generalised climate, read for {} that stretches far on all sides. It knows nothing of the "
                    "site's coast or hills.",
                    source, roughness > 0 ? fmt::format("flat ground of roughness {:g} m", roughness) : "water"));
    return climate;
}

Climate parse_wrg(const std::string& text, const std::string& source, const std::vector<Vec2>& turbines,
                  Remarks& remarks) {
    std::vector<GridLine> points;
    std::vector<Vec2> places;
    double cell = 500;
    for (std::size_t at = 0, number = 1; at < text.size(); ++number) {
        const GridLine line{std::string_view(text).substr(at, text.find('\n', at) - at), number, &source};
        at += line.text.size() + 1;
        // A .wrg opens with the grid's size, its corner and its cell, and an .rsf does not.
        if (number == 1 && words(line.text).size() == 5) {
            cell = std::max(cell, parse_number(words(line.text).back()).value_or(0));
        } else if (!trim(line.text).empty()) {
            points.push_back(line);
            places.push_back({line.field(10, 10), line.field(20, 10)});
            if (line.field(38, 5) != points[0].field(38, 5) || line.field(69, 3) != points[0].field(69, 3) ||
                line.field(69, 3) < 1)
                throw InputError(
                    "points-differ",
                    fmt::format("{}:{}: the points differ in their height or their sectors", source, number),
                    "Give the grid at the height nearest to the hubs.");
        }
    }
    if (points.empty()) throw InputError("no-rows", source + " has no points", "Check that the file is whole.");
    const auto under = points.size() > 1 ? points_under(places, turbines, cell, source) : std::vector<std::size_t>{0};
    if (points.size() > 1) note_pooling(source, under.size(), remarks);
    Climate climate{source, {}, missing_vector, {.elevation = 0}};
    const auto share = 1 / static_cast<double>(under.size());
    for (const std::size_t place : under) {
        const GridLine& point = points[place];
        climate.site.elevation += share * point.field(30, 8);
        const auto sectors = static_cast<std::size_t>(point.field(69, 3));
        // Each sector has its frequency in per mille, ten times A and a hundred times k.
        for (std::size_t n = 0, at = 72; n < sectors; ++n, at += 13) {
            climate.heights[point.field(38, 5)].push_back({sector_centre(n, sectors), share * point.field(at, 4),
                                                           point.field(at + 4, 4) / 10, point.field(at + 8, 5) / 100});
        }
    }
    return climate;
}

}  // namespace twoscale::point
