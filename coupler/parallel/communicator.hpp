#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace twoscale {

/// The ranks that work together, or one process with no MPI at all. Every method but `halted` is collective.
class Communicator {
public:
    /// One process alone.
    Communicator() = default;
    /// The ranks of an MPI communicator, given by its Fortran handle. All talk is on a duplicate of it.
    explicit Communicator(int handle);
    Communicator(const Communicator&) = delete;
    Communicator& operator=(const Communicator&) = delete;
    ~Communicator();

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] bool is_root() const { return rank_ == 0; }

    /// Runs `work`, which must not talk, on every rank. If it throws on any, every rank throws one and the same error.
    void together(const std::function<void()>& work);
    /// The same, with work for rank 0 alone.
    void on_root(const std::function<void()>& work);
    /// Within `together`: whether another rank has failed, so that the rest of the work is in vain.
    [[nodiscard]] bool halted() const;

    /// Gives every rank the bytes of rank `from`.
    void broadcast(std::string& bytes, int from = 0) const;
    /// Hands rank 0 the bytes of every rank, one at a time and in rank order.
    void gather(const std::string& bytes, const std::function<void(const std::string&)>& take) const;
    /// Replaces each value by its sum over the ranks.
    void sum(std::span<double> values) const;

    [[deprecated("use is_root")]] [[nodiscard]] bool leads() const { return is_root(); }
    [[deprecated("use on_root")]] void on_leader(const std::function<void()>& work) { on_root(work); }

private:
    int handle_ = 0;
    bool uses_mpi_ = false;
    int rank_ = 0;
    int size_ = 1;
};

/// Starts MPI for the life of the object if a launcher such as mpirun or srun started the process. A process started by
/// hand does without MPI, so that it starts at once and may itself call mpirun.
class Launch {
public:
    Launch();
    Launch(const Launch&) = delete;
    Launch& operator=(const Launch&) = delete;
    ~Launch();

    /// All the launched ranks.
    [[nodiscard]] Communicator world() const;

private:
    bool started_ = false;
};

}  // namespace twoscale
