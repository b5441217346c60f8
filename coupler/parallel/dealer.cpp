#include "coupler/parallel/dealer.hpp"

#include <atomic>

namespace twoscale {

Dealer::Dealer(MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size_);
    ranks_ = {rank};

    MPI_Comm host = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &host);
    MPI_Comm_set_errhandler(host, MPI_ERRORS_RETURN);
    int count = 0;
    MPI_Comm_size(host, &count);
    std::uint64_t* shared = nullptr;
    MPI_Aint bytes = sizeof(own_);
    int unit = sizeof(std::uint64_t);
    if (count > 1 && MPI_Win_allocate_shared(bytes, unit, MPI_INFO_NULL, host, &shared, &window_) == MPI_SUCCESS) {
        shared[0] = shared[1] = 0;
        MPI_Win_shared_query(window_, 0, &bytes, &unit, &counters_);
        ranks_.resize(count);
        MPI_Allgather(&rank, 1, MPI_INT, ranks_.data(), 1, MPI_INT, host);
    } else {
        window_ = MPI_WIN_NULL;
    }
    MPI_Comm_free(&host);
}

Dealer::~Dealer() {
    int finished = 0;
    MPI_Finalized(&finished);
    if (finished == 0 && window_ != MPI_WIN_NULL) MPI_Win_free(&window_);
}

void Dealer::begin_round() {
    std::atomic_ref(counters_[turn_]).store(0);
    turn_ = 1 - turn_;
}

std::size_t Dealer::next() {
    const std::uint64_t taken = std::atomic_ref(counters_[turn_]).fetch_add(1);
    return taken / ranks_.size() * size_ + ranks_[taken % ranks_.size()];
}

}  // namespace twoscale
