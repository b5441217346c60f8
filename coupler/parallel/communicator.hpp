#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace twoscale {

class Dealer;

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
    /// This rank's part of `count` items laid end to end: its first, and one past its last.
    [[nodiscard]] std::pair<std::size_t, std::size_t> part_of(std::size_t count) const {
        return {count * rank_ / size_, count * (rank_ + 1) / size_};
    }
    /// The Fortran handle of the duplicate, if MPI is used. Its message tags below 100 are taken.
    [[nodiscard]] int handle() const { return handle_; }
    /// How long this rank has worked alone in `on_root`, s.
    [[nodiscard]] double root_seconds() const { return root_seconds_; }

    /// Runs a whole job, which may talk. An error that all ranks meet is thrown on each. If only some meet one, as when
    /// memory runs out between two messages, the others would wait for ever, so those print it and abort the MPI job.
    void run_job(const std::function<void()>& work);
    /// Runs `work`, which must not talk, on every rank. If it throws on any, every rank throws one and the same error.
    void together(const std::function<void()>& work);
    /// The same, with work for rank 0 alone.
    void on_root(const std::function<void()>& work);
    /// The same for tasks 0 to `count` − 1. Each runs on one rank, in rising order there. Which rank that is depends on
    /// which is free, so no result may.
    void deal(std::size_t count, const std::function<void(std::size_t task)>& work);
    /// Within `together`: whether another rank has failed, so that the rest of the work is in vain.
    [[nodiscard]] bool halted() const;

    /// Gives every rank the bytes of rank `from`.
    void broadcast(std::string& bytes, int from = 0) const;
    /// Replaces each value by its sum over the ranks.
    void sum(std::span<double> values) const;
    /// The same for whole numbers, whose sum is exact.
    void sum_counts(std::span<std::uint64_t> counts) const;
    /// Replaces each by its sum over the ranks before this one.
    void sum_before(std::span<std::uint64_t> counts) const;
    /// Reduces along a tree. Each rank is handed the bytes of some higher ranks, and then passes on its own. At the end
    /// rank 0 has taken in those of all.
    void reduce(const std::function<std::string()>& own, const std::function<void(std::string)>& take) const;

private:
    int handle_ = 0;
    int failure_handle_ = 0;  ///< of another duplicate, on which only failed ranks talk
    bool failed_together_ = false;
    bool uses_mpi_ = false;
    int rank_ = 0;
    int size_ = 1;
    double root_seconds_ = 0;
    std::shared_ptr<Dealer> dealer_;  ///< made when first needed
};

/// An error's text for the user.
[[nodiscard]] const char* message_of(const std::exception& error);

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
