/* MPI for the Fortran program beside this file. */
#include <mpi.h>
#include <stddef.h>

int start_mpi(int* rank, int* ranks) {
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, ranks);
    return MPI_Comm_c2f(MPI_COMM_WORLD);
}

void stop_mpi(void) {
    MPI_Finalize();
}
