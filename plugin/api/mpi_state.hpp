#pragma once

#include <mpi.h>

namespace twoscale {

/// Whether the caller has started MPI, and not yet ended it.
[[nodiscard]] inline bool mpi_runs() {
    int started = 0;
    int finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    return started != 0 && finished == 0;
}

}  // namespace twoscale
