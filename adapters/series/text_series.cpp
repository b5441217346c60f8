#include "adapters/series/text_series.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/series/channels.hpp"
#include "adapters/series/quality.hpp"
#include "adapters/series/sectors.hpp"
#include "adapters/series/title.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

using Cells = std::vector<std::string>;
constexpr std::size_t none = std::string::npos;
constexpr std::size_t most_columns = 2000;

/// Whether a cell is empty, a dash, or a word for no value. Digits of another script do not count as a gap.
bool marks_gap(std::string_view cell) {
    const std::string word = folded(cell);
    if (word.empty()) return cell.find_first_not_of("-/*?.") == none || cell == "–" || cell == "—";
    return one_of(word, {"na", "nan", "null", "none", "missing", "mm", "inf", "nodata"});
}

std::optional<double> compass_point(std::string_view cell) {
    static const Cells points = words("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw");
    const auto found = std::find(points.begin(), points.end(), lower(cell));
    return found == points.end() ? std::nullopt : std::optional(22.5 * static_cast<double>(found - points.begin()));
}

std::size_t column_named(const Cells& headings, const Names& names) {
    for (const std::string& name : names) {
        for (std::size_t n = 0; n < headings.size(); ++n) {
            if (goes_by(parse_heading(headings[n]).name, name)) return n;
        }
    }
    return none;
}

std::vector<std::size_t> columns_holding(const std::string& holds, const Cells& headings, const Choices& choices) {
    std::vector<std::size_t> columns;
    for (std::size_t n = 0; n < headings.size(); ++n) {
        if (const Naming* stated = choices.naming(headings[n]); stated != nullptr && stated->holds == holds)
            columns.push_back(n);
    }
    return columns;
}

/// The columns that make a date and a time when they are joined, in order. None if no heading names one.
std::vector<std::size_t> time_columns(Cells headings, const Choices& choices) {
    std::vector<std::size_t> columns = columns_holding("time", headings, choices);
    const auto take = [&](const Names& names) {
        const std::size_t column = column_named(headings, names);
        if (column == none) return false;
        // A buoy's MM is first the month and then the minute.
        headings[column].clear();
        columns.push_back(column);
        return true;
    };
    if (!columns.empty() || take({"validtime", "datetime*", "dateandtime", "timeanddate", "timestamp*"}))
        return columns;
    const bool parts = take({"year", "yyyy", "yy", "yr"}) && take({"month", "mo", "mm"}) && take({"day", "dy", "dd"});
    if (!parts) columns.clear();
    if (!parts && !take({"date", "dateutc", "yyyymmdd"})) {
        take({"time", "timeutc", "utc", "time*"});
        return columns;
    }
    if (!take({"time", "timeutc", "hhmm"}) && take({"hour", "hh", "hr"}) && take({"minute", "min", "mm", "mn"}))
        take({"second", "sec", "ss"});
    return columns;
}

std::vector<Label> labels_of(const Cells& headings) {
    std::vector<Label> labels;
    for (std::size_t n = 0; n < std::min(headings.size(), most_columns); ++n) labels.push_back({headings[n]});
    return labels;
}

std::optional<Table> wind_table(const std::string& head, const std::string& source, const Choices& choices) {
    return Table::of_record(head, source, [&](const Cells& line) { return has_whole_wind(labels_of(line), choices); });
}

std::optional<Table> weather_table(const std::string& head, const std::string& source, const Choices& choices) {
    return Table::of_record(head, source, [&](const Cells& line) {
        return !time_columns(line, choices).empty() &&
               std::any_of(line.begin(), line.end(), [&](const std::string& one) {
                   const auto meaning = meaning_of({one}, choices);
                   return meaning && meaning->measure < Measure::Elevation;
               });
    });
}

/// Whether the first cell is a date under a heading that has no other meaning.
bool opens_with_date(const Table& table, const Choices& choices) {
    return table.rows() > 0 && !meaning_of({table.headings()[0]}, choices) && Stamps().add(table.text(0, 0));
}

/// The column that weighs the rows of a table with no dates; none if they count alike.
std::size_t frequency_column(const Cells& headings, const Choices& choices, const std::string& source,
                             const Remarks& remarks) {
    if (const auto stated = columns_holding("frequency", headings, choices); !stated.empty()) return stated.front();
    Cells open = headings;
    for (std::string& heading : open) heading = choices.naming(heading) != nullptr ? "" : heading;
    const std::size_t column = column_named(open, {"freq*", "prob", "probability", "weight", "weights"});
    if (column != none) return column;
    for (const std::string& heading : open) {
        const bool share = contains(heading, "%") && !mentions(heading, quality_words()) &&
                           !mentions(heading, {"humidity", "rh", "ti", "turbulence"});
        if (!share &&
            column_named({heading}, words("f n share percent* hours count counts fraction occurrence*")) == none &&
            !mentions(heading, {"freq", "frequency", "prob", "probability"}))
            continue;
        throw InputError("unclear-frequency",
                         fmt::format("{} has no dates, and {} may weigh its rows", source, in_quotes(heading)),
                         fmt::format("Under {}, give it holds: frequency, or holds: none.", remarks.key("columns")));
    }
    return none;
}

/// The rows of a table, as times and as the numbers of the columns that are wanted.
class Rows {
public:
    Rows(Table& table, Remarks& remarks) : table_(table), remarks_(remarks) {}

    void read(std::size_t first, TextFile& rest) {
        while (true) {
            for (std::size_t row = std::exchange(first, 0); row < table_.rows(); ++row) take(row);
            check_series_size(size(), values.size() + marks.size(), table_.source());
            const std::string piece = rest.next();
            if (piece.empty()) break;
            table_.read_on(piece);
        }
        if (size() == 0) {
            throw InputError(
                "no-rows",
                fmt::format("{}:{}: there are no rows under the header", table_.source(), table_.header_line()),
                "Check that the file is whole.");
        }
    }
    [[nodiscard]] std::size_t size() const { return lines_.size(); }
    [[nodiscard]] std::string where(std::size_t row) const {
        return fmt::format("{}:{}", table_.source(), lines_[row]);
    }

    std::vector<std::size_t> time;
    std::map<std::size_t, std::vector<double>> values;  ///< by column
    std::map<std::size_t, std::vector<double>> marks;   ///< of quality
    std::set<std::size_t> vanes;
    Stamps stamps;

private:
    void take(std::size_t row) {
        const Cells& cells = table_.record(row).cells;
        const Cells& headings = table_.headings();
        lines_.push_back(table_.line(row));
        const auto refuse = [&](Code code, const std::string& fault, const std::string& remedy) {
            throw InputError(code, table_.where(row) + ": " + fault, remedy);
        };
        // Where spaces separate the cells, a date and its time are two cells under one heading.
        const bool spaces = table_.separator() == ' ';
        const bool two_cells =
            spaces && !time.empty() && cells.size() == headings.size() + 1 && contains(cells[time.back() + 1], ":");
        const auto cell = [&](std::size_t column) {
            column += two_cells && column > time.back() ? 1 : 0;
            return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
        };
        std::string moment;
        for (const std::size_t column : time) moment.append(moment.empty() ? "" : " ").append(cell(column));
        if (two_cells) moment += " " + cells[time.back() + 1];
        if (!time.empty() && !stamps.add(moment)) {
            refuse("not-a-date", in_quotes(moment) + " is not a date and time",
                   fmt::format("Write it as 2020-01-31 12:00, with any zone as +01:00, or remove the line. If another "
                               "column has the time, name it under {}.",
                               remarks_.key("columns")));
        }
        if (!two_cells && (cells.size() > headings.size() || (spaces && cells.size() < headings.size()))) {
            refuse("row-length", fmt::format("the row has {} cells and the header {}", cells.size(), headings.size()),
                   "Is the separator also used as a decimal mark, or within a heading? Separate the cells with "
                   "semicolons.");
        }
        for (auto& [column, codes] : marks) codes.push_back(mark_in(cell(column)));
        for (auto& [column, numbers] : values) {
            if (column >= table_.record(row).written)
                remarks_.count_fault("short-rows", "are missing from rows that end early, and are taken as gaps.",
                                     headings[column], 1);
            auto number = weather_number(cell(column));
            if (!number && vanes.contains(column)) number = compass_point(cell(column));
            if (!number && !marks_gap(cell(column))) {
                refuse("not-a-number",
                       fmt::format("{} under {} is not a number", quoted_list({std::string(cell(column))}),
                                   in_quotes(headings[column])),
                       fmt::format("Leave the cell empty for a gap, or give the column holds: none under {}.",
                                   remarks_.key("columns")));
            }
            numbers.push_back(number.value_or(missing));
        }
    }

    Table& table_;
    Remarks& remarks_;
    std::vector<int> lines_;
};

/// A column's heights in metres, by the unit in its heading or under it.
std::vector<double> in_metres(std::vector<double> heights, const Label& label, const std::string& source) {
    const std::size_t bracket = label.name.find_first_of("[(");
    DistinctTexts units;
    for (const std::string& text :
         {bracket != none ? label.name.substr(bracket) : parse_heading(label.name).unit, label.unit}) {
        // The rest may name the datum or the instrument.
        const std::vector<std::string> parts = words_of(lower(text));
        const bool remark = parts.empty() || names_sea_datum(parts[0]) ||
                            one_of(parts[0], {"agl", "magl", "above", "lidar", "sodar", "mast"});
        if (!remark) units.add(parts[0]);
    }
    const std::string unit = units.all().empty() ? "m" : join(units.all(), " or ");
    const auto conversion = find_conversion(unit, "m");
    if (!conversion) {
        throw InputError(
            "wrong-unit",
            fmt::format("{}: the heights under {} have the unit {}", source, in_quotes(label.name), in_quotes(unit)),
            "Give them in m or ft above the surface, or rename that column.");
    }
    conversion->apply(heights);
    return heights;
}

/// A table with a row for each time and height has a channel for each height.
void split_by_height(Series& series, const std::vector<double>& heights) {
    std::set<double> levels;
    for (const double height : heights) {
        if (height > 0) levels.insert(height);
    }
    if (levels.size() > 100)
        throw InputError("too-many-heights", series.source + " has over 100 values in its column of heights",
                         "Give the wind at fixed heights, or rename that column.");
    const auto stays = [&](const Channel& channel) {
        return known(channel.height) || channel.measure > Measure::Density || levels.empty();
    };
    std::size_t count = 0;
    for (const Channel& channel : series.channels) count += stays(channel) ? 1 : levels.size();
    check_series_size(heights.size(), count, series.source);
    for (Channel& channel : std::exchange(series.channels, {})) {
        if (stays(channel)) {
            series.channels.push_back(std::move(channel));
            continue;
        }
        for (const double level : levels) {
            Channel& own = series.channels.emplace_back(channel);
            own.height = level;
            for (std::size_t n = 0; n < heights.size(); ++n)
                own.values[n] = heights[n] == level ? own.values[n] : missing;
        }
    }
}

Vec2 position_in_rows(const std::vector<double>& east, const std::vector<double>& north, const std::string& source) {
    // Some spread is allowed, since a floating lidar swings round its anchor.
    if (quantile(north, 0.9) - quantile(north, 0.1) + quantile(east, 0.9) - quantile(east, 0.1) > 0.05)
        throw InputError("several-places", source + " has rows of several places",
                         "Keep the rows of the point nearest to the farm.");
    return place_on_earth({median(east), median(north)});
}

[[noreturn]] void refuse_header(const std::string& head, const std::string& source, const Remarks& remarks) {
    if (trim(head).empty()) throw InputError("empty-file", source + " is empty", "Check that it is the right file.");
    const auto any = Table::of_record(head, source, [](const Cells&) { return true; });
    throw InputError(
        "no-wind-column",
        fmt::format("{} has no header that names a wind's speed and direction; it has \"{}\"", source,
                    printable(any ? join(any->headings(), ",") : trim(head).substr(0, trim(head).find('\n')), 160)),
        fmt::format("Head the columns as in time, speed_100m, direction_100m, or say what they hold under {}.",
                    remarks.key("columns")));
}

/// The headings with their units. SAM's columns are named with their heights, as in `Speed 80m`.
std::vector<Label> column_labels(const Table& table, const Title& title) {
    if (table.headings().size() > most_columns)
        throw InputError("too-large", fmt::format("{} has more than {} columns", table.source(), most_columns),
                         "Keep only those that are needed.");
    std::vector<Label> labels = labels_of(table.headings());
    for (std::size_t n = 0; n < labels.size(); ++n) {
        labels[n].unit = table.under_heading(n);
        if (title.sam && table.rows() > 0) labels[n].name += " " + table.text(0, n) + "m";
    }
    return labels;
}

std::vector<Time> times_of(const Rows& rows, const std::vector<Label>& labels, const Title& title,
                           const Choices& choices, const std::string& source, Remarks& remarks) {
    if (rows.time.empty()) {
        std::vector<Time> hours(rows.size());
        for (std::size_t n = 0; n < hours.size(); ++n) hours[n] = 3600 * static_cast<Time>(n);
        return hours;
    }
    std::string heading;
    for (const std::size_t n : rows.time) heading += labels[n].name + " " + labels[n].unit + " ";
    const Clock clock = clock_of(heading, title, rows.stamps.lack_zone(), choices, source, remarks);
    return rows.stamps.times(
        clock, [&](std::size_t row) { return rows.where(row); }, remarks);
}

/// Whether a wind's heading or the title counts heights from the sea, which is right only offshore.
bool says_heights_from_sea(const Series& series, const Title& title, const Choices& choices) {
    const auto stated = [&](const Channel& one) {
        const Naming* naming = choices.naming(one.name);
        return naming != nullptr && known(naming->height);
    };
    const bool noted = std::any_of(title.free_text.begin(), title.free_text.end(), [](const std::string& line) {
        return mentions(line, {"heights"}) && names_sea_datum(line) && !mentions(line, {"ground", "agl", "wave"});
    });
    return std::any_of(series.channels.begin(), series.channels.end(), [&](const Channel& one) {
        return one.measure <= Measure::North && !stated(one) && (noted || names_sea_datum(one.name));
    });
}

}  // namespace

Kind text_kind(const std::string& head, const Choices& choices) {
    const std::string opening = head.size() > 200000 ? head.substr(0, head.rfind('\n', 200000)) : head;
    if (const auto table = wind_table(opening, "", choices)) {
        const bool dated = !time_columns(table->headings(), choices).empty() || opens_with_date(*table, choices);
        return dated ? Kind::Series : Kind::Climate;
    }
    if (weather_table(opening, "", choices)) return Kind::Part;
    const auto any = Table::of_record(opening, "", [](const Cells& line) { return line.size() > 2; });
    const bool dated = any && opens_with_date(*any, choices) && !weather_number(any->text(0, 0));
    return dated ? Kind::Series : Kind::Other;
}

std::variant<Series, Climate> parse_series(const std::string& head, TextFile& rest, const std::string& source,
                                           const Choices& choices, bool several, Remarks& remarks) {
    std::optional<Table> table = wind_table(head, source, choices);
    if (!table && several) table = weather_table(head, source, choices);
    if (!table) refuse_header(head, source, remarks);
    const Title title = read_title(*table, remarks);
    const std::vector<Label> labels = column_labels(*table, title);
    Series series{source, {}, {}, title.position};
    for (const Label& label : labels) series.headings.push_back(label.name);
    const Cells& headings = series.headings;

    Rows rows(*table, remarks);
    rows.time = time_columns(headings, choices);
    if (rows.time.empty() && opens_with_date(*table, choices)) rows.time = {0};
    series.dated = !rows.time.empty();
    auto meanings = meanings_of(labels, choices, source, remarks);
    for (const std::size_t n : rows.time) meanings[n].reset();
    check_free_text(title, meanings, choices, source, remarks);
    const std::size_t frequency = series.dated ? none : frequency_column(headings, choices, source, remarks);
    const std::size_t north = column_named(headings, {"latitude", "lat"});
    const std::size_t east = column_named(headings, {"longitude", "lon"});
    std::size_t height = column_named(headings, {"height", "measurementheight", "z"});
    if (height != none && (meanings[height] || choices.naming(headings[height]) != nullptr)) height = none;
    std::vector<std::string> unused;
    for (std::size_t n = 0; n < headings.size(); ++n) {
        if (meanings[n] || n == frequency || n == north || n == east || n == height) {
            rows.values[n];
            if (meanings[n].value_or(Meaning{}).measure == Measure::Direction) rows.vanes.insert(n);
        } else if (!headings[n].empty() && std::count(rows.time.begin(), rows.time.end(), n) == 0) {
            unused.push_back(headings[n]);
            if (marks_quality(headings[n], choices)) rows.marks[n];
        }
    }
    rows.read(title.sam ? 1 : 0, rest);

    series.times = times_of(rows, labels, title, choices, source, remarks);
    if (north != none && east != none)
        series.position = position_in_rows(rows.values.at(east), rows.values.at(north), source);
    for (std::size_t n = 0; n < headings.size(); ++n) {
        auto& meaning = meanings[n];
        if (!meaning) continue;
        if (meaning->measure <= Measure::Density) meaning->height = value_or(meaning->height, title.height);
        add_channel(series, *meaning, headings[n], std::move(rows.values.at(n)), remarks);
    }
    Site stated = title.site;
    if (!series.all(Measure::Density).empty() ||
        (!series.all(Measure::Temperature).empty() && !series.all(Measure::Pressure).empty()))
        stated.density = missing;
    stated.heights_from_sea =
        says_heights_from_sea(series, title, choices) || (height != none && names_sea_datum(headings[height]));
    series.site.fill_from(stated);
    std::vector<Marks> marks;
    for (auto& [column, values] : rows.marks) marks.push_back({headings[column], std::move(values)});
    apply_marks(marks, choices, series, unused, remarks);
    if (height != none) split_by_height(series, in_metres(std::move(rows.values.at(height)), labels[height], source));
    note_unused(unused, remarks);
    if (frequency != none) return rose_of(std::move(series), rows.values.at(frequency), remarks);
    if (!series.dated) {
        remarks.warn_or_note(
            rows.size() < 100, "few-undated-rows",
            fmt::format("{} has no dates, so each of its {} rows is taken as a wind that blows equally often.", source,
                        rows.size()));
    }
    return series;
}

}  // namespace twoscale::point
