#include "plugin/api/host_arrays.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/coupling/patches.hpp"

namespace twoscale {

HostLayout::HostLayout(const HostCells& cells, std::pair<int, int> size)
    : patch_(cells.patch),
      numbers_(cells.numbers.begin(), cells.numbers.end()),
      levels_(cells.levels),
      row_length_(size.first) {
    const int count = size.first * size.second;
    for (const int number : numbers_) {
        if (number >= 0 && number < count && places_.emplace(number, places_.size()).second) continue;
        throw InputError(
            "bad-host-cells",
            fmt::format("the host lists cell {}, counted from 0, twice or outside its {} cells", number, count),
            "List each of the rank's own cells once, without halos. C counts them from 0, and Fortran from 1.");
    }
}

bool HostLayout::matches(const HostCells& cells) const {
    const auto bounds = [](const Window& window) { return std::array{window.i, window.j, window.nx, window.ny}; };
    return bounds(cells.patch) == bounds(patch_) && cells.levels == levels_ &&
           std::ranges::equal(cells.numbers, numbers_);
}

std::optional<HostPlace> HostLayout::find(std::pair<int, int> index) const {
    const auto [i, j] = index;
    if (common_cells({i, j, 1, 1}, patch_).cells() > 0) return HostPlace{i - patch_.i, j - patch_.j};
    const auto found = places_.find(j * row_length_ + i);
    return found != places_.end() ? std::optional(HostPlace{found->second, 0}) : std::nullopt;
}

}  // namespace twoscale
