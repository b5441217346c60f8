#include "adapters/netcdf/view.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <filesystem>
#include <set>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

struct Axis {
    std::size_t length = 0;
    std::vector<double> values;  ///< empty if it has no coordinate
};
using Axes = std::map<std::string, Axis>;

Axes axes_of(std::span<const Piece> pieces) {
    Axes axes;
    for (const Piece& piece : pieces) {
        for (std::size_t n = 0; n < piece.shape.size(); ++n) axes[piece.dimensions[n]].length = piece.shape[n];
        if (piece.dimensions == std::vector{piece.name}) axes[piece.name].values = piece.values();
    }
    return axes;
}

/// Whether two coordinates agree to single precision. Longitudes that are 360° apart agree.
bool close(double a, double b) {
    const double apart = std::abs(a - b);
    return !(std::min(apart, std::abs(apart - 360)) > 2e-4 + 1e-6 * std::abs(a));
}

bool agree(const Axis& a, const Axis& b) {
    return a.length == b.length && (a.values.empty() || b.values.empty() ||
                                    std::equal(a.values.begin(), a.values.end(), b.values.begin(), close));
}

[[noreturn]] void refuse_grid(const Piece& other, const Piece& wind, const std::string& what) {
    throw InputError(
        "different-grids",
        fmt::format("{} is on another grid than {}: its {} differs", other.file, wind.file, printable(what)),
        "Files that are joined must hold the same cells. Download or cut them alike, and bring staggered fields to the "
        "cell centres.");
}

bool horizontal(const Piece& wind, const std::string& dimension) {
    const std::size_t rank = wind.dimensions.size();
    const auto same = [&](std::size_t axis) {
        return replace_all(wind.dimensions[axis], "_stag", "") == replace_all(dimension, "_stag", "");
    };
    return rank >= 2 && (same(rank - 1) || same(rank - 2));
}

double first_value(const Piece& piece) {
    double value = missing;
    Slab slab{.out = &value};
    slab.count.fill(1);
    if (!piece.moments || !piece.moments->empty()) piece.read(0, {&slab, 1});
    return value;
}

/// Grids with no coordinates along their axes are told apart by their first cell.
void compare_places(std::span<const Piece> own, std::span<const Piece> lead, const Piece& wind) {
    for (const Piece& piece : own) {
        if (piece.shape.size() < 2 || !(one_of(piece.name, {"XLAT", "XLONG"}) ||
                                        one_of(piece.attributes.text("standard_name"), {"latitude", "longitude"})))
            continue;
        for (const Piece& other : lead) {
            if (other.name == piece.name && !close(first_value(piece), first_value(other)))
                refuse_grid(piece, wind, piece.name);
        }
    }
}

/// Gives a file's dimensions the first file's names where they are the same, and other names where they are not.
void align(std::span<Piece> own, const Axes& lead, const Piece& wind) {
    std::map<std::string, std::string> names;
    const Axes axes = axes_of(own);
    for (const auto& entry : axes) {
        const auto& [name, axis] = entry;
        if (lead.contains(name)) {
            if (agree(axis, lead.at(name))) continue;
            if (horizontal(wind, name)) refuse_grid(own.front(), wind, name);
            names[name] = fmt::format("{}#{}", name, axis.length);
            continue;
        }
        const auto twin = std::find_if(lead.begin(), lead.end(), [&](const auto& other) {
            return entry.second.values.size() > 1 && !other.second.values.empty() && !axes.contains(other.first) &&
                   agree(entry.second, other.second) &&
                   std::none_of(names.begin(), names.end(), [&](const auto& n) { return n.second == other.first; });
        });
        if (twin != lead.end()) names[name] = twin->first;
    }
    for (Piece& piece : own) {
        if (piece.dimensions == std::vector{piece.name} && names.contains(piece.name)) piece.name = names[piece.name];
        for (std::string& name : piece.dimensions) name = names.contains(name) ? names[name] : name;
    }
}

}  // namespace

std::string own_name(const std::string& name) {
    return name.substr(0, name.find('#'));
}

View::View(Attributes global, std::vector<Piece> pieces, const Piece& wind, IsFixed fixed)
    : path(wind.file), moments(wind.moments), attributes(std::move(global)), fixed_(std::move(fixed)) {
    const auto end_of_file = [&](auto first) {
        return std::find_if(first, pieces.end(), [&](const Piece& piece) { return piece.file != first->file; });
    };
    const std::span<const Piece> lead(pieces.begin(), end_of_file(pieces.begin()));
    const Axes axes = lead.size() < pieces.size() ? axes_of(lead) : Axes();
    for (auto first = end_of_file(pieces.begin()); first != pieces.end(); first = end_of_file(first)) {
        align({first, end_of_file(first)}, axes, wind);
        compare_places({first, end_of_file(first)}, lead, wind);
    }
    for (Piece& piece : pieces) add(std::move(piece));
}

void View::add(Piece piece) {
    if (!moments) piece.moments = nullptr;
    std::string name = piece.name;
    for (int copy = 2; numbers_.contains(name); name = fmt::format("{}#{}", piece.name, copy++)) {
        std::vector<Piece>& others = entries_[numbers_[name]].pieces;
        const Piece& other = others.front();
        if (other.dimensions != piece.dimensions || other.shape != piece.shape) continue;
        if (!other.moments) return;
        if (other.attributes.text("units") == piece.attributes.text("units")) return others.push_back(std::move(piece));
    }
    Variable variable{
        name, static_cast<int>(entries_.size()), NC_DOUBLE, piece.dimensions, piece.shape, piece.attributes};
    if (piece.moments) {
        variable.dimensions.insert(variable.dimensions.begin(), time_dimension);
        variable.shape.insert(variable.shape.begin(), moments->size());
    }
    numbers_[name] = entries_.size();
    entries_.push_back({std::move(variable), {std::move(piece)}});
}

const Variable* View::find(const std::string& name) const {
    const auto number = numbers_.find(name);
    return number != numbers_.end() ? &entries_[number->second].variable : nullptr;
}

std::vector<const Variable*> View::variables() const {
    std::vector<const Variable*> all;
    for (const Entry& entry : entries_) all.push_back(&entry.variable);
    return all;
}

std::string View::label(const Variable& variable) const {
    const std::string& file = entries_.at(variable.id).pieces.front().file;
    return own_name(variable.name) + (file == path ? "" : " in " + std::filesystem::path(file).filename().string());
}

View::Entry& View::located(const Variable& variable) {
    Entry& entry = entries_.at(variable.id);
    if (!entry.sources.empty()) return entry;
    const Piece& first = entry.pieces.front();
    std::multimap<Time, Source> offers;
    std::multimap<Time, Source> ends;
    Source fixed;
    for (const Piece& piece : entry.pieces) {
        const std::size_t count = piece.moments ? piece.moments->size() : 0;
        for (std::size_t n = 0; n < count && first.moments != moments; ++n) {
            const Moment& own = (*piece.moments)[n];
            offers.emplace(own.time, Source{&piece, n});
            if (own.end() != own.time) ends.emplace(own.end(), Source{&piece, n});
        }
        if (fixed.piece == nullptr && (!piece.moments || (count > 0 && fixed_(piece)))) fixed = {&piece, 0};
    }
    for (const Moment& wanted : *moments) {
        Source& source =
            entry.sources.emplace_back(first.moments == moments ? Source{&first, entry.sources.size()} : Source{});
        // Where forecasts overlap, the variable comes from the same forecast as the wind.
        const auto start = [](const Source& offer) { return (*offer.piece->moments)[offer.moment].start; };
        for (auto [at, end] = (offers.contains(wanted.time) ? offers : ends).equal_range(wanted.time); at != end;
             ++at) {
            const Source& offer = at->second;
            if (source.piece == nullptr || (start(offer) == wanted.start && start(source) != wanted.start)) {
                source = offer;
            } else if (offer.piece != source.piece && start(offer) == start(source) && !fixed_(first)) {
                ++entry.disputed;
            }
        }
        if (source.piece == nullptr) source = fixed;
    }
    return entry;
}

const Moment* View::moment(const Variable& variable, std::size_t record) {
    if (!entries_.at(variable.id).pieces.front().moments) return nullptr;
    const Source& source = located(variable).sources.at(record);
    return source.piece != nullptr && source.piece->moments ? &source.piece->moments->at(source.moment) : nullptr;
}

void View::read(const Variable& variable, std::span<const Slab> slabs) {
    if (const Piece& first = entries_.at(variable.id).pieces.front(); !first.moments) return first.read(0, slabs);
    // Slabs of one time go to its file together, which then inflates each chunk once.
    std::map<std::size_t, std::vector<Slab>> by_record;
    for (const Slab& slab : slabs) {
        Slab part{.out = slab.out};
        std::copy(slab.start.begin() + 1, slab.start.end(), part.start.begin());
        std::copy(slab.count.begin() + 1, slab.count.end(), part.count.begin());
        for (std::size_t n = 0; n < slab.count[0]; ++n, part.out += part.size(variable.rank() - 1))
            by_record[slab.start[0] + n].push_back(part);
    }
    for (const auto& [record, parts] : by_record) {
        const Source& source = located(variable).sources.at(record);
        if (source.piece != nullptr) {
            source.piece->read(source.moment, parts);
            continue;
        }
        for (const Slab& part : parts) std::fill_n(part.out, part.size(variable.rank() - 1), missing);
    }
}

void View::check_sources(const std::vector<const Variable*>& used, Warnings& notes) {
    std::set<std::string> idle;
    for (const Entry& entry : entries_) {
        for (const Piece& piece : entry.pieces) idle.insert(piece.file);
    }
    idle.erase(path);
    for (const Variable* variable : used) {
        for (const Piece& piece : entries_.at(variable->id).pieces) {
            if (!piece.moments && piece.shape.size() < 2) continue;
            idle.erase(piece.file);
        }
        if (!entries_.at(variable->id).pieces.front().moments) continue;
        const Entry& entry = located(*variable);
        const std::string name = printable(own_name(variable->name));
        if (std::any_of(entry.sources.begin(), entry.sources.end(), [](const Source& s) { return s.piece == nullptr; }))
            notes.add("variable-has-gaps",
                      "No file has " + name + " at some of the winds' times, so it is missing there.");
        if (2 * entry.disputed > entry.sources.size()) {
            notes.add("repeated-variable",
                      "Several files have " + name +
                          " at the same times, and the first was used. Does the pattern match two runs?");
        }
    }
    if (!idle.empty()) {
        const std::filesystem::path file = *idle.begin();
        std::string kind = file.stem().string();
        // The digits of a short file's name are masked, so that a series of such files gets one warning.
        for (char& c : kind) c = moments && moments->size() < 24 && c >= '0' && c <= '9' ? '?' : c;
        notes.add("file-not-used",
                  printable(kind + file.extension().string()) +
                      " is not used: it adds nothing that is needed and lies on the winds' cells and levels.");
    }
}

}  // namespace twoscale
