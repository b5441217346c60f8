#include "coupler/parallel/transfer.hpp"

#include <mpi.h>

#include <algorithm>
#include <limits>

namespace twoscale {
namespace {

constexpr int transfer_tag = 100;  ///< apart from the communicator's own
constexpr std::size_t longest_transfer = std::numeric_limits<int>::max();

}  // namespace

void transfer(const Communicator& comm, std::span<const Transfer> transfers) {
    std::vector<MPI_Request> requests;
    for (const auto& [from, to, bytes] : transfers) {
        if ((from == comm.rank()) == (to == comm.rank())) continue;
        MPI_Comm ranks = MPI_Comm_f2c(comm.handle());
        for (std::size_t at = 0; at < bytes.size(); at += longest_transfer) {
            const int count = static_cast<int>(std::min(longest_transfer, bytes.size() - at));
            if (from == comm.rank()) {
                MPI_Isend(&bytes[at], count, MPI_BYTE, to, transfer_tag, ranks, &requests.emplace_back());
            } else {
                MPI_Irecv(&bytes[at], count, MPI_BYTE, from, transfer_tag, ranks, &requests.emplace_back());
            }
        }
    }
    if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void overlay(const Communicator& comm, std::span<std::byte> bytes) {
    if (comm.size() == 1) return;
    MPI_Allreduce(MPI_IN_PLACE, bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, MPI_BOR,
                  MPI_Comm_f2c(comm.handle()));
}

}  // namespace twoscale
