#include "coupler/parallel/communicator.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "coupler/core/error.hpp"
#include "coupler/parallel/packing.hpp"
#include "coupler/parallel/transfer.hpp"

namespace twoscale {
namespace {

constexpr int halt_tag = 1;

/// Waits without spinning once the wait is long, since the awaited rank may be running the weather model on this core.
void wait_for(MPI_Request& request) {
    int done = 0;
    for (int polls = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0; ++polls) {
        if (polls > 500) std::this_thread::sleep_for(std::chrono::microseconds(std::min(polls / 10, 20000)));
    }
}

/// Whether every rank gets here within a few seconds.
bool all_arrive(MPI_Comm comm) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm, &request);
    int done = 0;
    for (int polls = 0; polls < 500 && MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;
         ++polls)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    return done != 0;
}

}  // namespace

const char* message_of(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr) return error.what();
    return "twoscale ran out of memory\n  Give each rank more memory, or split the case into fewer farms or times.";
}

Communicator::Communicator(int handle) : uses_mpi_(true) {
    MPI_Comm copy = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_Comm_f2c(handle), &copy);
    handle_ = MPI_Comm_c2f(copy);
    MPI_Comm_rank(copy, &rank_);
    MPI_Comm_size(copy, &size_);
    MPI_Comm_dup(MPI_Comm_f2c(handle), &copy);
    failure_handle_ = MPI_Comm_c2f(copy);
}

Communicator::~Communicator() {
    int finished = 1;
    if (uses_mpi_) MPI_Finalized(&finished);
    if (finished != 0) return;
    for (const int handle : {handle_, failure_handle_}) {
        MPI_Comm copy = MPI_Comm_f2c(handle);
        MPI_Comm_free(&copy);
    }
}

void Communicator::run_job(const std::function<void()>& work) {
    failed_together_ = false;
    try {
        work();
    } catch (const std::exception& error) {
        if (size_ == 1 || failed_together_ || all_arrive(MPI_Comm_f2c(failure_handle_))) throw;
        std::fprintf(stderr, "error: on rank %d, %s\n", rank_, message_of(error));
        MPI_Abort(MPI_Comm_f2c(handle_), dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1);
    }
}

void Communicator::together(const std::function<void()>& work) {
    if (size_ == 1) {
        check_();
        return work();
    }
    failed_together_ = false;
    std::string failure;
    try {
        check_();
        work();
    } catch (const InputError& error) {
        failure = pack(error.parts().code, error.parts().cause, error.parts().remedy);
    } catch (const std::exception& error) {
        failure = pack(std::string(), std::string(message_of(error)), std::string());
    }
    MPI_Comm comm = MPI_Comm_f2c(handle_);
    std::vector<MPI_Request> notices(failure.empty() ? 0 : size_);
    for (int to = 0; to < static_cast<int>(notices.size()); ++to)
        MPI_Isend(nullptr, 0, MPI_BYTE, to, halt_tag, comm, &notices[to]);

    const char failed = failure.empty() ? 0 : 1;
    std::vector<char> who(size_);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(&failed, 1, MPI_CHAR, who.data(), 1, MPI_CHAR, comm, &request);
    wait_for(request);
    for (int from = 0; from < size_; ++from) {
        if (who[from] != 0) MPI_Recv(nullptr, 0, MPI_BYTE, from, halt_tag, comm, MPI_STATUS_IGNORE);
    }
    MPI_Waitall(static_cast<int>(notices.size()), notices.data(), MPI_STATUSES_IGNORE);

    const auto first = std::find(who.begin(), who.end(), 1);
    if (first == who.end()) return;
    broadcast(failure, static_cast<int>(first - who.begin()));
    failed_together_ = true;
    InputError::Parts parts;
    unpack(std::move(failure), parts.code, parts.cause, parts.remedy);
    if (parts.code.empty()) throw std::runtime_error(parts.cause);
    throw InputError(parts);
}

void Communicator::on_root(const std::function<void()>& work) {
    together([&] {
        if (!is_root()) return;
        const auto start = std::chrono::steady_clock::now();
        work();
        root_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    });
}

bool Communicator::halted() const {
    check_();
    int waiting = 0;
    if (size_ > 1) MPI_Iprobe(MPI_ANY_SOURCE, halt_tag, MPI_Comm_f2c(handle_), &waiting, MPI_STATUS_IGNORE);
    return waiting != 0;
}

void Communicator::broadcast(std::string& bytes, int from) const {
    if (size_ == 1) return;
    MPI_Comm comm = MPI_Comm_f2c(handle_);
    std::uint64_t length = bytes.size();
    MPI_Bcast(&length, 1, MPI_UINT64_T, from, comm);
    bytes.resize(length);
    constexpr std::size_t piece = std::size_t{1} << 30U;  // since MPI's counts are ints
    for (std::size_t at = 0; at < length; at += piece)
        MPI_Bcast(&bytes[at], static_cast<int>(std::min<std::size_t>(piece, length - at)), MPI_BYTE, from, comm);
}

void Communicator::sum(std::span<double> values) const {
    if (size_ > 1)
        MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                      MPI_Comm_f2c(handle_));
}

void Communicator::gather(const std::string& bytes, int senders, const std::function<void(std::string)>& take) const {
    for (int from = 1; from < senders; ++from) {
        if (!is_root() && from != rank_) continue;
        std::string moved = bytes;
        std::uint64_t length = moved.size();
        transfer(*this, std::array{Transfer{from, 0, std::as_writable_bytes(std::span(&length, 1))}});
        moved.resize(length);
        transfer(*this, std::array{Transfer{from, 0, std::as_writable_bytes(std::span(moved))}});
        if (is_root()) take(std::move(moved));
    }
}

std::optional<int> launched_rank() {
    for (const char* name :
         {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "ALPS_APP_PE", "PALS_RANKID", "MV2_COMM_WORLD_RANK"}) {
        if (const char* rank = std::getenv(name)) return std::atoi(rank);
    }
    return std::nullopt;
}

Launch::Launch() : started_(launched_rank().has_value()) {
    if (started_) MPI_Init(nullptr, nullptr);
}

Launch::~Launch() {
    if (started_) MPI_Finalize();
}

Communicator Launch::world() const {
    if (started_) return Communicator(MPI_Comm_c2f(MPI_COMM_WORLD));
    return {};
}

}  // namespace twoscale
