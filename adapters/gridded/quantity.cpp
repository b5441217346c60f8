#include "adapters/gridded/quantity.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/text/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Gives slabs one more axis, and one index along it.
void insert_axis(std::span<Slab> slabs, std::size_t axis, std::size_t index) {
    for (Slab& slab : slabs) {
        std::shift_right(std::next(slab.start.begin(), static_cast<int>(axis)), slab.start.end(), 1);
        std::shift_right(std::next(slab.count.begin(), static_cast<int>(axis)), slab.count.end(), 1);
        slab.start[axis] = index;
        slab.count[axis] = 1;
    }
}

/// Points each slab at new room for its values, and returns that room.
std::vector<std::vector<double>> make_room(std::span<Slab> slabs, std::size_t rank) {
    std::vector<std::vector<double>> room;
    for (Slab& slab : slabs) slab.out = room.emplace_back(slab.size(rank)).data();
    return room;
}

/// Where a joined quantity's values at one time are.
struct Origin {
    int merit = 0;  ///< 0 if they are nowhere
    std::size_t part = 0;
    std::size_t moment = 0;
};

}  // namespace

std::vector<Time> times_of(const Moments& moments) {
    std::vector<Time> times;
    for (const Moment& moment : *moments) times.push_back(moment.time);
    return times;
}

std::string Quantity::source() const {
    return file + ": " + printable(name);
}

std::size_t Quantity::axis(const std::string& dimension) const {
    return std::ranges::find(dimensions, dimension) - dimensions.begin();
}

std::vector<double> Quantity::values() const {
    double size = 1;
    for (const std::size_t length : shape) size *= static_cast<double>(length);
    if (!read || size == 0 || size > most_grid_cells || (moments && moments->empty())) return {};
    std::vector<double> all(static_cast<std::size_t>(size));
    Slab slab{.out = all.data()};
    std::ranges::copy(shape, slab.count.begin());
    read(0, {&slab, 1});
    return all;
}

Quantity quantity_of(const std::shared_ptr<Dataset>& file, const Variable& variable,
                     const std::vector<std::string>& time_dimensions, Moments moments) {
    Quantity quantity{file->path(),        variable.name,      {}, {},
                      variable.attributes, std::move(moments), {}, {file, &file->attributes()}};
    std::vector<std::size_t> time_axes;
    std::size_t records = 1;
    for (std::size_t axis = 0; axis < variable.rank(); ++axis) {
        if (one_of(variable.dimensions[axis], time_dimensions)) {
            time_axes.push_back(axis);
            records *= variable.shape[axis];
        } else {
            quantity.dimensions.push_back(variable.dimensions[axis]);
            quantity.shape.push_back(variable.shape[axis]);
        }
    }
    quantity.read = [file, &variable, time_axes, records](std::size_t moment, std::span<const Slab> slabs) {
        std::vector<Slab> whole(slabs.begin(), slabs.end());
        for (std::size_t stride = records; const std::size_t axis : time_axes) {
            stride = records > 0 ? stride / variable.shape[axis] : 1;
            insert_axis(whole, axis, moment / stride);
            moment %= stride;
        }
        file->read(variable, whole);
    };
    return quantity;
}

Quantity listed(const std::string& dimension, std::vector<double> values) {
    Quantity quantity{"", dimension, {dimension}, {values.size()}};
    quantity.read = [values = std::move(values)](std::size_t, std::span<const Slab> slabs) {
        for (const Slab& slab : slabs) std::copy_n(&values.at(slab.start[0]), slab.count[0], slab.out);
    };
    return quantity;
}

Quantity pinned(Quantity quantity, std::size_t axis, std::size_t index) {
    quantity.dimensions.erase(quantity.dimensions.begin() + static_cast<std::ptrdiff_t>(axis));
    quantity.shape.erase(quantity.shape.begin() + static_cast<std::ptrdiff_t>(axis));
    quantity.read = [read = std::move(quantity.read), axis, index](std::size_t moment, std::span<const Slab> slabs) {
        std::vector<Slab> wider(slabs.begin(), slabs.end());
        insert_axis(wider, axis, index);
        read(moment, wider);
    };
    return quantity;
}

Quantity transformed(Quantity quantity, std::function<double(double)> change) {
    if (!quantity) return quantity;
    quantity.read = [read = std::move(quantity.read), rank = quantity.rank(), change = std::move(change)](
                        std::size_t moment, std::span<const Slab> slabs) {
        read(moment, slabs);
        for (const Slab& slab : slabs) std::transform(slab.out, slab.out + slab.size(rank), slab.out, change);
    };
    return quantity;
}

Quantity scaled(const Quantity& quantity, double factor) {
    return transformed(quantity, [factor](double value) { return value * factor; });
}

Quantity combined(Quantity first, const Quantity& second, double (*combine)(double, double)) {
    first.read = [one = std::move(first.read), other = second.read, rank = first.rank(), combine](
                     std::size_t moment, std::span<const Slab> slabs) {
        std::vector<Slab> aside(slabs.begin(), slabs.end());
        const auto others = make_room(aside, rank);
        one(moment, slabs);
        other(moment, aside);
        for (std::size_t n = 0; n < slabs.size(); ++n)
            std::transform(slabs[n].out, slabs[n].out + others[n].size(), others[n].begin(), slabs[n].out, combine);
    };
    return first;
}

Quantity converted(Quantity quantity, const std::string& from, const std::string& to) {
    quantity.unit = to;
    const UnitConversion conversion(from, to, quantity.source());
    if (conversion(0) == 0 && conversion(1) == 1) return quantity;
    return transformed(std::move(quantity), conversion);
}

Quantity arranged(Quantity quantity, const std::vector<std::string>& dimensions, const std::vector<std::size_t>& shape,
                  const std::set<std::string>* reversed) {
    quantity.read = [stored = quantity, dimensions, reversed](std::size_t moment, std::span<const Slab> slabs) {
        const std::size_t rank = dimensions.size();
        const auto flipped = [&](std::size_t axis) {
            return reversed != nullptr && reversed->contains(dimensions[axis]);
        };
        std::vector<Slab> own(slabs.size());
        // Where each slab's first value is among the stored ones, and how far the next is along each axis.
        std::vector<std::ptrdiff_t> firsts(slabs.size());
        std::vector<std::array<std::ptrdiff_t, most_dimensions>> steps(slabs.size());
        for (std::size_t n = 0; n < slabs.size(); ++n) {
            std::ptrdiff_t stride = 1;
            for (std::size_t from = stored.rank(); from-- > 0;) {
                const std::size_t axis = std::ranges::find(dimensions, stored.dimensions[from]) - dimensions.begin();
                const std::size_t start = slabs[n].start.at(axis);
                const std::size_t count = own[n].count[from] = slabs[n].count[axis];
                own[n].start[from] = flipped(axis) ? stored.shape[from] - start - count : start;
                steps[n][axis] = flipped(axis) ? -stride : stride;
                if (flipped(axis)) firsts[n] += stride * static_cast<std::ptrdiff_t>(count - 1);
                stride *= static_cast<std::ptrdiff_t>(count);
            }
        }
        const auto values = make_room(own, stored.rank());
        stored.read(moment, own);
        for (std::size_t n = 0; n < slabs.size(); ++n) {
            double* out = slabs[n].out;
            for_each_row(rank, {}, slabs[n].count, [&](const Index& index) {
                std::ptrdiff_t at = firsts[n];
                for (std::size_t axis = 0; axis < rank; ++axis)
                    at += steps[n][axis] * static_cast<std::ptrdiff_t>(index[axis]);
                for (std::size_t i = 0; i < slabs[n].count[rank - 1]; ++i, at += steps[n][rank - 1])
                    *out++ = values[n][at];
            });
        }
    };
    quantity.dimensions = dimensions;
    quantity.shape = shape;
    return quantity;
}

bool coordinates_agree(double a, double b) {
    const double apart = std::abs(a - b);
    return !(std::min(apart, std::abs(apart - 360)) > 2e-4 + 1e-6 * std::abs(a));
}

Quantity joined(const std::vector<Quantity>& parts, const Moments& wanted, Warnings& notes) {
    Quantity whole = parts.front();
    if (!whole.moments || whole.moments == wanted) return whole;
    const auto moments = std::make_shared<std::vector<Moment>>();
    std::multimap<Time, std::size_t> records;
    for (const Moment& moment : *wanted) {
        records.emplace(moment.time, moments->size());
        moments->push_back({moment.time});
    }
    const auto steady = std::ranges::find_if(parts, [](const Quantity& part) { return part.fixed || !part.moments; });
    std::vector<Origin> origins(wanted->size(),
                                {steady != parts.end() ? 1 : 0, static_cast<std::size_t>(steady - parts.begin())});
    std::size_t repeats = 0;
    for (std::size_t part = 0; part < parts.size(); ++part) {
        for (std::size_t n = 0; parts[part].moments && n < parts[part].moments->size(); ++n) {
            const Moment& own = (*parts[part].moments)[n];
            for (auto at = records.lower_bound(own.time); at != records.upper_bound(own.end()); ++at) {
                const auto [time, record] = *at;
                if (time != own.time && time != own.end()) continue;
                // Its own time comes before its period's end, and the winds' forecast before another.
                const int merit = (time == own.time ? 4 : 2) + (own.start == (*wanted)[record].start ? 1 : 0);
                Origin& origin = origins[record];
                if (merit == origin.merit && part != origin.part && own.start == (*moments)[record].start) ++repeats;
                if (merit <= origin.merit) continue;
                origin = {merit, part, n};
                (*moments)[record] = own;
            }
        }
    }
    if (std::ranges::count(origins, 0, &Origin::merit) > 0)
        notes.add(
            "variable-has-gaps",
            fmt::format("No file has {} at some of the winds' times, so it is missing there.", printable(whole.name)));
    if (2 * repeats > origins.size() && !whole.fixed)
        notes.add(
            "repeated-variable",
            fmt::format(
                "Several files have {} at the same times, and the first was used. Does the pattern match two runs?",
                printable(whole.name)));
    whole.moments = moments;
    whole.read = [parts, origins](std::size_t record, std::span<const Slab> slabs) {
        const Origin& origin = origins.at(record);
        if (origin.merit > 0) return parts[origin.part].read(origin.moment, slabs);
        for (const Slab& slab : slabs) std::fill_n(slab.out, slab.size(parts.front().rank()), missing);
    };
    return whole;
}

}  // namespace twoscale
