#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/core/sum.hpp"
#include "coupler/parallel/communicator.hpp"
#include "coupler/parallel/packing.hpp"

// Collective operations on values that can be packed.

namespace twoscale {

/// Gives every rank the values of rank 0.
template <class... Values>
void share(const Communicator& comm, Values&... values) {
    if (comm.size() == 1) return;
    std::string bytes = comm.is_root() ? pack(values...) : "";
    comm.broadcast(bytes);
    if (!comm.is_root()) unpack(std::move(bytes), values...);
}

/// Merges every rank's value into that of rank 0, by its `merge`, whose result must not depend on the order. Others'
/// values are unpacked into copies of `blank`.
template <class Value>
void merge_on_root(const Communicator& comm, Value& value, const Value& blank = {}) {
    comm.reduce([&] { return pack(value); },
                [&](std::string bytes) {
                    Value other = blank;
                    unpack(std::move(bytes), other);
                    value.merge(other);
                });
}

/// Adds every rank's sums to those of rank 0, one by one, and returns the values of this rank's.
inline std::vector<double> sum_on_root(const Communicator& comm, std::vector<Sum>& sums) {
    comm.reduce([&] { return pack(sums); },
                [&](std::string bytes) {
                    std::vector<Sum> others;
                    unpack(std::move(bytes), others);
                    add_each(sums, others);
                });
    return collect(sums, &Sum::value);
}

/// Deals out tasks 0 to `count` − 1, and gives rank 0 their results. The other ranks keep at least their own.
template <class Task>
[[nodiscard]] auto share_tasks(Communicator& comm, std::size_t count, Task task) {
    std::map<std::size_t, decltype(task(count))> results;
    comm.deal(count, [&](std::size_t n) { results[n] = task(n); });
    merge_on_root(comm, results);
    return results;
}

/// The same for work that every rank needs: each is handed, by `take`, the results of the tasks that others ran.
template <class Task, class Take>
void share_results(Communicator& comm, std::size_t count, Task task, Take take) {
    // A few rounds at a time, so that little is held twice.
    const std::size_t batch = std::max<std::size_t>(64, comm.size()) / comm.size() * comm.size();
    for (std::size_t first = 0; first < count; first += batch) {
        std::vector<bool> own(batch);
        auto results = share_tasks(comm, std::min(batch, count - first), [&](std::size_t n) {
            own[n] = true;
            return task(first + n);
        });
        share(comm, results);
        for (auto& [n, result] : results) {
            if (!own[n]) take(first + n, std::move(result));
        }
    }
}

}  // namespace twoscale
