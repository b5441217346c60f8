#pragma once

#include <algorithm>
#include <exception>

#include "coupler/parallel/communicator.hpp"
#include "coupler/parallel/packing.hpp"

// Work that the ranks share. Every rank calls each of these, and an error on any rank is thrown on all.

namespace twoscale {

/// Gives every rank the values of rank 0.
template <class... Values>
void share(const Communicator& comm, Values&... values) {
    if (comm.size() == 1) return;
    std::string bytes = comm.is_root() ? pack(values...) : "";
    comm.broadcast(bytes);
    if (!comm.is_root()) unpack(std::move(bytes), values...);
}

/// Runs `work` on rank 0, and returns its result on every rank.
template <class Work>
[[nodiscard]] auto from_root(Communicator& comm, Work work) {
    decltype(work()) result{};
    comm.on_root([&] { result = work(); });
    share(comm, result);
    return result;
}

/// Deals blocks 0 to `count` − 1 round the ranks, and hands rank 0 the result of each, in the blocks' order. What
/// `take` adds up is therefore the same on any number of ranks.
template <class Work, class Take>
void for_each_block(Communicator& comm, std::size_t count, Work work, Take take) {
    using Result = decltype(work(count));
    std::exception_ptr failure;  // of `take`, which the other ranks hear of in the next round
    const auto guarded = [&](auto result_of) {
        try {
            if (!failure) take(result_of());
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
    };
    for (std::size_t first = 0; first < count; first += comm.size()) {
        Result own{};
        std::string bytes;
        const std::size_t block = first + comm.rank();
        comm.together([&] {
            if (failure) std::rethrow_exception(failure);
            if (comm.is_root()) own = work(block);
            if (block < count && !comm.is_root()) bytes = pack(work(block));
        });
        if (comm.is_root()) guarded([&] { return std::move(own); });
        comm.gather(bytes, static_cast<int>(std::min<std::size_t>(comm.size(), count - first)),
                    [&](std::string other) { guarded([&] { return unpacked<Result>(std::move(other)); }); });
    }
    comm.together([&] {
        if (failure) std::rethrow_exception(failure);
    });
}

}  // namespace twoscale
