#include "adapters/netcdf/piece.hpp"

#include <utility>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The same slabs of a variable that has one more axis.
std::vector<Slab> with_axis(std::span<const Slab> slabs, std::size_t axis, std::size_t index) {
    std::vector<Slab> wider(slabs.begin(), slabs.end());
    for (Slab& slab : wider) {
        for (std::size_t n = most_dimensions - 1; n > axis; --n) {
            slab.start.at(n) = slab.start.at(n - 1);
            slab.count.at(n) = slab.count.at(n - 1);
        }
        slab.start.at(axis) = index;
        slab.count.at(axis) = 1;
    }
    return wider;
}

Piece without_axis(Piece piece, std::size_t axis) {
    piece.dimensions.erase(piece.dimensions.begin() + static_cast<std::ptrdiff_t>(axis));
    piece.shape.erase(piece.shape.begin() + static_cast<std::ptrdiff_t>(axis));
    return piece;
}

void read_moment(Dataset& file, const Variable& variable, const std::vector<std::size_t>& time_axes, std::size_t moment,
                 std::span<const Slab> slabs) {
    Index index{};
    for (auto axis = time_axes.rbegin(); axis != time_axes.rend(); ++axis) {
        index.at(*axis) = moment % variable.shape[*axis];
        moment /= variable.shape[*axis];
    }
    std::vector<Slab> whole(slabs.begin(), slabs.end());
    for (const std::size_t axis : time_axes) whole = with_axis(whole, axis, index.at(axis));
    file.read(variable, whole);
}

}  // namespace

std::size_t Piece::axis(const std::string& dimension) const {
    return std::find(dimensions.begin(), dimensions.end(), dimension) - dimensions.begin();
}

std::size_t Piece::extents() const {
    return std::count_if(shape.begin(), shape.end(), [](std::size_t length) { return length > 1; });
}

std::vector<double> Piece::values() const {
    double size = 1;
    for (const std::size_t length : shape) size *= static_cast<double>(length);
    if (size == 0 || size > most_grid_cells || (moments && moments->empty())) return {};
    std::vector<double> all(static_cast<std::size_t>(size));
    Slab slab{.out = all.data()};
    std::copy(shape.begin(), shape.end(), slab.count.begin());
    read(0, {&slab, 1});
    return all;
}

std::vector<Piece> pieces_of(const std::shared_ptr<Dataset>& file,
                             const std::function<Timeline(const Variable&)>& timeline_of) {
    std::vector<Piece> pieces;
    for (const Variable* variable : file->variables()) {
        if ((variable->value_size() == 0 && variable->rank() > 0) || variable->rank() >= most_dimensions) continue;
        const Timeline timeline = timeline_of(*variable);
        Piece piece{file->path(), variable->name, {}, {}, variable->attributes, timeline.moments};
        std::vector<std::size_t> time_axes;
        for (std::size_t axis = 0; axis < variable->rank(); ++axis) {
            if (one_of(variable->dimensions[axis], timeline.dimensions)) {
                time_axes.push_back(axis);
                continue;
            }
            piece.dimensions.push_back(variable->dimensions[axis]);
            piece.shape.push_back(variable->shape[axis]);
        }
        piece.read = [file, variable, time_axes](std::size_t moment, std::span<const Slab> slabs) {
            read_moment(*file, *variable, time_axes, moment, slabs);
        };
        pieces.push_back(std::move(piece));
    }
    return pieces;
}

Piece listed(const std::string& name, const std::string& dimension, std::vector<double> values) {
    Piece piece{"", name, {dimension}, {values.size()}};
    piece.read = [values = std::move(values)](std::size_t, std::span<const Slab> slabs) {
        for (const Slab& slab : slabs) std::copy_n(&values.at(slab.start[0]), slab.count[0], slab.out);
    };
    return piece;
}

Piece pinned(const Piece& piece, std::size_t axis, std::size_t index) {
    Piece result = without_axis(piece, axis);
    result.read = [read = piece.read, axis, index](std::size_t moment, std::span<const Slab> slabs) {
        read(moment, with_axis(slabs, axis, index));
    };
    return result;
}

Piece coalesced(const Piece& piece, std::size_t axis) {
    Piece result = without_axis(piece, axis);
    result.read = [read = piece.read, axis, length = piece.shape[axis], rank = result.shape.size()](
                      std::size_t moment, std::span<const Slab> slabs) {
        read(moment, with_axis(slabs, axis, 0));
        for (const Slab& slab : slabs) {
            const std::span<double> out(slab.out, slab.size(rank));
            for (std::size_t index = 1;
                 index < length && !std::all_of(out.begin(), out.end(), [](double value) { return known(value); });
                 ++index) {
                std::vector<double> other(out.size());
                const Slab aside{slab.start, slab.count, other.data()};
                read(moment, with_axis({&aside, 1}, axis, index));
                for (std::size_t n = 0; n < out.size(); ++n) out[n] = value_or(out[n], other[n]);
            }
        }
    };
    return result;
}

Piece centred(const Piece& piece, std::size_t axis, const std::string& dimension) {
    Piece result = piece;
    result.dimensions[axis] = dimension;
    --result.shape[axis];
    result.read = [read = piece.read, axis, rank = piece.shape.size()](std::size_t moment,
                                                                       std::span<const Slab> slabs) {
        read(moment, slabs);
        for (Slab slab : slabs) {
            std::vector<double> next(slab.size(rank));
            double* const out = std::exchange(slab.out, next.data());
            ++slab.start.at(axis);
            read(moment, {&slab, 1});
            for (std::size_t n = 0; n < next.size(); ++n) out[n] = (out[n] + next[n]) / 2;
        }
    };
    return result;
}

}  // namespace twoscale
