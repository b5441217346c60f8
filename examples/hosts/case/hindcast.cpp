// A case run from C++: mpirun -n 2 hindcast_cpp examples/northsea/case.yaml

#include <cstdio>
#include <twoscale/twoscale.hpp>

int main(int count, char** arguments) {
    MPI_Init(&count, &arguments);
    int rank = 0;
    int ranks = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const bool prints = rank == ranks - 1;  // any would do, since all get the result or the error
    int status = 0;
    try {
        const twoscale::CaseResult result =
            twoscale::run_case(count > 1 ? arguments[1] : "case.yaml", twoscale::CaseCommand::Hindcast, MPI_COMM_WORLD);
        if (prints) {
            for (const twoscale::FarmHeadline& farm : result.farms)
                std::printf("%s: %.0f MWh, loss %.1f%%\n", farm.name.c_str(), farm.net_mwh, 100 * farm.blockage_loss);
            for (const std::string& warning : result.warnings) std::printf("warning: %s\n", warning.c_str());
            std::printf("Results: %s\n", result.output_folder.c_str());
        }
    } catch (const std::exception& error) {
        if (prints) std::fprintf(stderr, "error: %s\n", error.what());
        status = 1;
    }
    MPI_Finalize();
    return status;
}
