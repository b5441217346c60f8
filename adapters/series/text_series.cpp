#include "adapters/series/text_series.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "adapters/series/channels.hpp"
#include "adapters/series/quality.hpp"
#include "adapters/series/sectors.hpp"
#include "adapters/series/title.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/rows.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/text.hpp"
#include "coupler/series/resolution.hpp"

namespace twoscale::point {
namespace {

using Cells = std::vector<std::string>;
constexpr std::size_t none = std::string::npos;
constexpr std::size_t most_columns = 2000;

/// The first column that goes by the earliest of some names, which have spaces between them.
std::size_t column_named(const Cells& headings, std::string_view names) {
    for (const std::string& name : words(names)) {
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
    const auto take = [&](std::string_view names) {
        const std::size_t column = column_named(headings, names);
        if (column == none) return false;
        // A buoy's MM is first the month and then the minute.
        headings[column].clear();
        columns.push_back(column);
        return true;
    };
    if (!columns.empty() || take("validtime datetime* dateandtime timeanddate timestamp*")) return columns;
    const bool parts = take("year yyyy yy yr") && take("month mo mm") && take("day dy dd");
    if (!parts) columns.clear();
    if (!parts && !take("date dateutc yyyymmdd")) {
        take("time timeutc utc time*");
    } else if (!take("time timeutc hhmm") && take("hour hh hr") && take("minute min mm mn")) {
        take("second sec ss");
    }
    return columns;
}

/// The column that weighs the rows of a table with no dates; none if they count alike.
std::size_t frequency_column(Cells headings, const Choices& choices, const std::string& source,
                             const Remarks& remarks) {
    if (const auto stated = columns_holding("frequency", headings, choices); !stated.empty()) return stated.front();
    for (std::string& heading : headings) heading = choices.naming(heading) != nullptr ? "" : heading;
    const std::size_t column = column_named(headings, "freq* prob probability weight weights");
    const auto unclear = std::ranges::find_if(headings, [](const std::string& heading) {
        return column_named({heading}, "f n share percent* hours count counts fraction occurrence*") != none ||
               mentions(heading, words("freq frequency prob probability")) ||
               (contains(heading, "%") && !mentions(heading, quality_words()) &&
                !mentions(heading, words("humidity rh ti turbulence")));
    });
    if (column != none || unclear == headings.end()) return column;
    throw InputError("unclear-frequency", source + " has no dates, and " + in_quotes(*unclear) + " may weigh its rows",
                     "Under " + remarks.key("columns") + ", give it holds: frequency, or holds: none.");
}

/// What stands above a table's values.
struct Header {
    char separator;
    int line;
    Cells headings;
    Cells units = {};
    std::string title = {};      ///< the other lines above the values as they are written, and later comments
    std::set<Cells> above = {};  ///< all those rows, which joined files repeat
    TableRow first = {};         ///< of the values, if it is among the opening rows
    std::vector<std::size_t> time = {};
};

/// A header may be a comment, as in `#YY MM DD`.
Cells uncommented(TableRow row, char separator) {
    std::string& first = row.cells.front();
    first.erase(0, first.find_first_not_of("#% "));
    if (first.empty() && separator == ' ') row.cells.erase(row.cells.begin());
    return as_header(std::move(row), separator).cells;
}

/// A logger's line of units or of how it sampled, in which no cell is a value, a date or a word for no value.
bool is_label_row(const TableRow& row) {
    return std::ranges::none_of(row.cells, [](const std::string& cell) {
        const bool dated = cell.find_first_of("0123456789") == 0 && cell.size() > 5;
        return dated || weather_number(cell) || one_of(folded(cell), {"na", "nan", "null"});
    });
}

/// Which header is looked for: one with a whole wind, one with times and some weather, or any.
enum class Wanted { Wind, Weather, Any };

std::optional<Header> header_in(const std::string& head, Wanted wanted, const Choices& choices) {
    const auto opening = find_header(head, true, [&](const TableRow& row) {
        if (row.cells.size() < 2 || numbers_in(row) > (wanted == Wanted::Any ? 0 : 1)) return false;
        std::vector<Label> labels;
        for (const std::string& cell : uncommented(row, ',')) labels.push_back({cell});
        labels.resize(std::min(labels.size(), most_columns));
        if (wanted != Wanted::Weather) return wanted == Wanted::Any || has_whole_wind(labels, choices);
        return !time_columns(row.cells, choices).empty() && std::ranges::any_of(labels, [&](const Label& label) {
            const auto meaning = meaning_of(label, choices);
            return meaning && meaning->measure < Measure::Elevation;
        });
    });
    if (!opening) return std::nullopt;
    const auto& [separator, rows, at, has_numbers] = *opening;
    Header header{separator, rows[at].line, uncommented(rows[at], separator)};
    header.first.line = rows.back().line + 1;
    for (std::size_t n = 0, labels = 0; n < rows.size(); ++n) {
        const TableRow& row = rows[n];
        if (n > at && !is_comment(row) && (!is_label_row(row) || ++labels > 3)) {
            header.first = row;
            break;
        }
        header.above.insert(row.cells);
        if (n <= at || !header.units.empty() || row.cells.size() < 2 || !is_label_row(row)) continue;
        // A buoy's file gives its units in a comment, as it does its header.
        if (!is_comment(row)) header.units = row.cells;
        if (is_comment(row) && n == at + 1 && is_comment(rows[at]) && row.cells.size() == rows[at].cells.size())
            header.units = uncommented(row, separator);
    }
    header.units.resize(header.headings.size());
    const Cells lines = split(head, '\n');
    for (int line = 1; line < header.first.line; ++line)
        header.title += line == header.line ? "" : lines[line - 1] + "\n";
    header.time = time_columns(header.headings, choices);
    const bool opens_with_date = !header.first.cells.empty() && Stamps().add(header.first.cells[0]);
    if (header.time.empty() && opens_with_date && !meaning_of({header.headings[0]}, choices)) header.time = {0};
    return header;
}

/// Whether a table is SAM's .srw, whose first row holds the columns' heights.
bool is_sam(const Header& header) {
    std::string_view title = header.title;
    return header.line == 3 && take_row(title, header.separator, 9).size() >= 8 && !header.units[0].empty() &&
           header.first.cells.size() == header.headings.size() &&
           std::ranges::all_of(header.headings, [](const std::string& heading) {
               return one_of(lower(heading), {"temperature", "pressure", "speed", "velocity", "direction"});
           });
}

/// A cell's number, or missing for an empty cell, a dash or a word for no value. A vane may give compass points.
std::optional<double> value_in(const std::string& cell, Column& column) {
    if (column.use >= Use::Availability) return mark_in(cell);
    if (const auto number = weather_number(cell)) return number;
    if (column.holds(Measure::Direction) && known(compass_point(cell))) {
        column.meaning.unit = rounded_unit;
        return compass_point(cell);
    }
    const bool gap = cell.find_first_not_of("-/*?.") == none || cell == "–" || cell == "—" ||
                     one_of(folded(cell), {"na", "nan", "null", "none", "missing", "mm", "inf", "nodata"});
    return gap ? std::optional(missing) : std::nullopt;
}

/// Adds a row's time to `stamps` and its values to the columns that are used.
void read_row(TableRow row, const Header& header, std::vector<Column>& columns, Stamps& stamps,
              const std::string& source, Remarks& remarks) {
    Cells& cells = row.cells;
    const auto refuse = [&](Code code, const std::string& fault, const std::string& remedy) {
        throw InputError(code, fmt::format("{}:{}: {}", source, row.line, fault), remedy);
    };
    // Where spaces separate the cells, a date and its time are two cells under one heading.
    const bool spaces = header.separator == ' ';
    if (spaces && !header.time.empty() && cells.size() == columns.size() + 1) {
        const auto clock = cells.begin() + static_cast<std::ptrdiff_t>(header.time.back()) + 1;
        if (contains(*clock, ":")) {
            *(clock - 1) += " " + *clock;
            cells.erase(clock);
        }
    }
    const std::size_t count = cells.size();
    cells.resize(columns.size());
    std::string moment;
    for (const std::size_t n : header.time) moment.append(moment.empty() ? "" : " ").append(cells[n]);
    if (!header.time.empty() && !stamps.add(moment))
        refuse("not-a-date", in_quotes(moment) + " is not a date and time",
               "Write it as 2020-01-31 12:00, with any zone as +01:00, or remove the line. If another column has the "
               "time, name it under " +
                   remarks.key("columns") + ".");
    if (count > columns.size() || (spaces && count < columns.size()))
        refuse("row-length", fmt::format("the row has {} cells and the header {}", count, columns.size()),
               "Is the separator also a decimal mark, or within a heading? Separate the cells with semicolons.");
    for (std::size_t n = 0; n < columns.size(); ++n) {
        Column& column = columns[n];
        if (column.use == Use::None) continue;
        if (n >= row.written && column.use < Use::Availability)
            remarks.count_fault("short-rows", "are gaps, since their rows end early.", column.label.name, 1);
        const auto value = value_in(cells[n], column);
        if (!value)
            refuse(
                "not-a-number", quoted_list({cells[n]}) + " under " + in_quotes(column.label.name) + " is not a number",
                "Leave the cell empty for a gap, or give the column holds: none under " + remarks.key("columns") + ".");
        column.values.push_back(value.value_or(missing));
    }
}

/// Reads all rows into the columns, a piece of the file at a time, and returns their times. Rows with no dates are an
/// hour apart. The comments among the rows join the header's title, and `title` is what all of that says.
std::vector<Time> read_rows(std::string piece, TextFile& rest, Header& header, Title& title,
                            std::vector<Column>& columns, const Choices& choices, const std::string& source,
                            Remarks& remarks) {
    const auto used = std::ranges::count_if(columns, [](const Column& one) { return one.use != Use::None; });
    Stamps stamps;
    std::vector<int> lines;
    for (int line = 1; !piece.empty(); piece = rest.next()) {
        for (std::string_view text = piece; auto row = next_row(text, line, header.separator, text.size() + 1);) {
            if (row->line < header.first.line || header.above.contains(row->cells)) continue;
            if (is_comment(*row)) {
                // A row of values that is commented out has no words, and there may be very many.
                const std::string comment = join(row->cells, std::string(1, header.separator));
                if (std::ranges::any_of(words_of(comment), [](const std::string& word) { return word.size() > 1; }))
                    header.title += comment + "\n";
                continue;
            }
            lines.push_back(row->line);
            read_row(std::move(*row), header, columns, stamps, source, remarks);
        }
        check_series_size(lines.size(), used, source);
    }
    if (lines.empty())
        throw InputError("no-rows", source + " has no rows under its header", "Check that the file is whole.");
    title = read_title(header.title, header.separator, is_sam(header));
    if (header.time.empty()) return hourly_times(lines.size());
    std::string heading;
    for (const std::size_t n : header.time) heading += header.headings[n] + " " + header.units[n] + " ";
    const auto where = [&](std::size_t row) { return fmt::format("{}:{}", source, lines[row]); };
    return stamps.times(clock_of(heading, title, stamps.lack_zone(), choices, source, remarks), where, remarks);
}

/// A column's heights in metres, by the unit in its heading or under it.
std::vector<double> in_metres(Column heights, const std::string& source) {
    const std::string& name = heights.label.name;
    const std::size_t bracket = name.find_first_of("[(");
    DistinctTexts units;
    for (const std::string& text :
         {bracket != none ? name.substr(bracket) : parse_heading(name).unit, heights.label.unit}) {
        // The rest may name the datum or the instrument.
        const Cells parts = words_of(lower(text));
        if (!parts.empty() && !names_sea_datum(parts[0]) && !one_of(parts[0], words("agl magl above lidar sodar mast")))
            units.add(parts[0]);
    }
    return converted(std::move(heights.values), join(units.all(), " or "), "m", source + ": " + in_quotes(name));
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
    const auto splits = [&](const Channel& one) {
        return !known(one.height) && one.measure <= Measure::Density && !levels.empty();
    };
    check_series_size(heights.size(), levels.size() * std::ranges::count_if(series.channels, splits), series.source);
    for (Channel& channel : std::exchange(series.channels, {})) {
        if (!splits(channel)) {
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

Header series_header(const std::string& head, const std::string& source, const Choices& choices, bool several,
                     const Remarks& remarks) {
    if (trim(head).empty()) throw InputError("empty-file", source + " is empty", "Check that it is the right file.");
    auto header = header_in(head, Wanted::Wind, choices);
    if (!header && several) header = header_in(head, Wanted::Weather, choices);
    if (header && header->headings.size() > most_columns)
        throw InputError("too-large", source + " has more than 2,000 columns", "Keep only those that are needed.");
    if (header) return *header;
    header = header_in(head, Wanted::Any, choices);
    throw InputError("no-wind-column",
                     fmt::format("{} has no header that names a wind's speed and direction; it has \"{}\"", source,
                                 printable(header ? join(header->headings, ",") : split(trim(head), '\n')[0], 160)),
                     "Head the columns as in time, speed_100m, direction_100m, or say what they hold under " +
                         remarks.key("columns") + ".");
}

}  // namespace

Kind text_kind(const std::string& head, const Choices& choices) {
    if (const auto header = header_in(head, Wanted::Wind, choices))
        return header->time.empty() ? Kind::Climate : Kind::Series;
    if (header_in(head, Wanted::Weather, choices)) return Kind::Part;
    const auto any = header_in(head, Wanted::Any, choices);
    const std::string first = any && any->headings.size() > 2 && !any->first.cells.empty() ? any->first.cells[0] : "";
    return Stamps().add(first) && !weather_number(first) ? Kind::Series : Kind::Other;
}

std::variant<Series, Climate> parse_series(std::string head, TextFile& rest, const std::string& source,
                                           const Choices& choices, bool several, Remarks& remarks) {
    Header header = series_header(head, source, choices, several, remarks);
    const Cells& headings = header.headings;
    const bool sam = is_sam(header);
    std::vector<Label> labels;
    for (std::size_t n = 0; n < headings.size(); ++n)
        labels.push_back({sam ? headings[n] + " " + header.first.cells[n] + "m" : headings[n], header.units[n]});
    if (sam) ++header.first.line;
    std::vector<Column> columns = columns_of(labels, choices, source, remarks);
    for (const std::size_t n : header.time) columns[n] = {};

    const auto coordinate = [&](std::size_t n) -> const Column* {
        if (n == none) return nullptr;
        columns[n].use = Use::Coordinate;
        return &columns[n];
    };
    const bool dated = !header.time.empty();
    const Column* frequency = coordinate(dated ? none : frequency_column(headings, choices, source, remarks));
    const Column* north = coordinate(column_named(headings, "latitude lat"));
    const Column* east = coordinate(column_named(headings, "longitude lon"));
    const std::size_t z = column_named(headings, "height measurementheight z");
    const Column* height =
        coordinate(z == none || columns[z].use != Use::None || choices.naming(headings[z]) != nullptr ? none : z);

    Title title;
    Series series{source, read_rows(std::move(head), rest, header, title, columns, choices, source, remarks), {}};
    series.position = title.position;
    series.dated = dated;
    Site site = title.site;
    site.heights_from_sea = check_free_text(title, columns, choices, source, remarks);
    if (north != nullptr && east != nullptr) series.position = position_in_rows(east->values, north->values, source);
    for (Column& column : columns) {
        if (column.use == Use::Weather && column.meaning.measure <= Measure::Density)
            column.meaning.height = value_or(column.meaning.height, title.height);
    }
    add_columns(series, columns, choices, remarks);
    if (series.has(Measure::Density) || (series.has(Measure::Temperature) && series.has(Measure::Pressure)))
        site.density = missing;
    if (height != nullptr) {
        site.heights_from_sea = site.heights_from_sea || names_sea_datum(height->label.name);
        split_by_height(series, in_metres(*height, source));
    }
    series.site.fill_from(site);
    if (frequency != nullptr) return rose_of(series, frequency->values, remarks);
    if (!dated) {
        remarks.warn_or_note(series.times.size() < 100, "few-undated-rows",
                             fmt::format("{} has no dates, so each of its {} rows is taken as equally frequent.",
                                         source, series.times.size()));
    }
    return series;
}

}  // namespace twoscale::point
