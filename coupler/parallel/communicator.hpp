#pragma once

#include <functional>
#include <optional>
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
    /// The Fortran handle of the duplicate, if MPI is used. Its message tags below 100 are taken.
    [[nodiscard]] int handle() const { return handle_; }
    /// How long this rank has worked alone in `on_root`, s.
    [[nodiscard]] double root_seconds() const { return root_seconds_; }

    /// Has `check` called before each piece of work in `together`, and by `halted`. It stops the job on all ranks by
    /// throwing. This is not collective.
    void watch(std::function<void()> check) { check_ = std::move(check); }

    /// Runs a whole job, which may talk. An error that all ranks meet is thrown on each. If only some meet one, as when
    /// memory runs out between two messages, the others would wait for ever, so those print it and abort the MPI job.
    void run_job(const std::function<void()>& work);
    /// Runs `work`, which must not talk, on every rank. If it throws on any, every rank throws one and the same error.
    void together(const std::function<void()>& work);
    /// The same, with work for rank 0 alone.
    void on_root(const std::function<void()>& work);
    /// Within `together`: whether another rank has failed, so that the rest of the work is in vain.
    [[nodiscard]] bool halted() const;

    /// Gives every rank the bytes of rank `from`.
    void broadcast(std::string& bytes, int from = 0) const;
    /// Replaces each value by its sum over the ranks.
    void sum(std::span<double> values) const;
    /// Hands rank 0 the bytes of each rank from 1 to `senders` − 1, in that order.
    void gather(const std::string& bytes, int senders, const std::function<void(std::string)>& take) const;

private:
    std::function<void()> check_ = [] {};
    int handle_ = 0;
    int failure_handle_ = 0;  ///< of another duplicate, on which only failed ranks talk
    bool failed_together_ = false;
    bool uses_mpi_ = false;
    int rank_ = 0;
    int size_ = 1;
    double root_seconds_ = 0;
};

/// An error's text for the user.
[[nodiscard]] const char* message_of(const std::exception& error);

/// The rank that a launcher such as mpirun or srun gave this process, if one started it. This does not start MPI.
[[nodiscard]] std::optional<int> launched_rank();

/// Starts MPI for the life of the object if a launcher started the process. A process started by hand does without
/// MPI, so that it starts at once and may itself call mpirun.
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
