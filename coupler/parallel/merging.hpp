#pragma once

#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/core/sum.hpp"
#include "twoscale/coupler/parallel/communicator.hpp"
#include "twoscale/coupler/parallel/packing.hpp"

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

/// Merges every rank's value into that of rank 0, by its `merge`, whose result must not depend on the order.
template <class Value>
void merge_on_root(const Communicator& comm, Value& value) {
    comm.reduce([&] { return pack(value); },
                [&](std::string bytes) {
                    Value other;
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

/// Runs tasks 0 to `count` − 1, which the ranks take in turn, and gives rank 0 their results.
template <class Task>
[[nodiscard]] auto share_tasks(Communicator& comm, std::size_t count, Task task) {
    std::map<std::size_t, decltype(task(count))> results;
    comm.together([&] {
        for (std::size_t n = comm.rank(); n < count && !comm.halted(); n += comm.size()) results[n] = task(n);
    });
    merge_on_root(comm, results);
    return results;
}

/// The same for work that every rank needs: each is handed, by `take`, the results of the tasks that others ran.
template <class Task, class Take>
void share_results(Communicator& comm, std::size_t count, Task task, Take take) {
    // A few rounds at a time, so that little is held twice.
    const std::size_t batch = std::max<std::size_t>(64, comm.size()) / comm.size() * comm.size();
    for (std::size_t first = 0; first < count; first += batch) {
        auto results =
            share_tasks(comm, std::min(batch, count - first), [&](std::size_t n) { return task(first + n); });
        share(comm, results);
        for (auto& [n, result] : results) {
            if (n % comm.size() != static_cast<std::size_t>(comm.rank())) take(first + n, std::move(result));
        }
    }
}

}  // namespace twoscale
