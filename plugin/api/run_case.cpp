#include "plugin/api/floating_point.hpp"
#include "plugin/api/mpi_state.hpp"
#include "plugin/api/twoscale.hpp"
#include "plugin/loop/stage.hpp"
#include "plugin/workflow/job.hpp"

namespace twoscale {

namespace {

FarmHeadline headline_figures(const FarmResult& result) {
    const Overview& overview = result.overview;
    FarmHeadline farm{result.farm.name, result.farm.cluster, overview.beta,
                      overview.m,       overview.zeta,       overview.beta_coupled};
    const Energy& total = result.energy.total;
    if (!(total.hours > 0)) return farm;
    farm.hours = total.hours;
    farm.gross_mwh = total.gross;
    farm.no_blockage_mwh = total.no_blockage;
    farm.net_mwh = total.net;
    farm.blockage_loss = total.blockage_share();
    farm.blockage_loss_low = total.share_low();
    farm.blockage_loss_high = total.share_high();
    if (result.energy.yearly.basis != YearlyEnergy::None) farm.yearly_net_mwh = result.energy.yearly.mean.net;
    return farm;
}

CaseResult run_on(Communicator& comm, const std::filesystem::path& case_file, CaseCommand command) {
    const WithoutTraps without_traps;
    const Case settings = load_case(comm, case_file.string());
    const Stage stage = command == CaseCommand::Diagnose ? Stage::Diagnose
                        : command == CaseCommand::Couple ? Stage::Couple
                                                         : Stage::Hindcast;
    TableWriter table;
    const Results results = run_stage(comm, settings, stage, table);
    CaseResult found{{}, results.warnings.all(), settings.output_folder()};
    for (const FarmResult& result : results.farms) found.farms.push_back(headline_figures(result));
    return found;
}

}  // namespace

CaseResult run_case(const std::filesystem::path& case_file, CaseCommand command) {
    Communicator alone;
    return run_on(alone, case_file, command);
}

CaseResult run_case(const std::filesystem::path& case_file, CaseCommand command, MPI_Comm communicator) {
    if (!mpi_runs() || communicator == MPI_COMM_NULL) {
        throw InputError("bad-call", "run_case was given a communicator that is null, or MPI is not running",
                         "Call MPI_Init first, or leave the communicator out.");
    }
    Communicator comm(MPI_Comm_c2f(communicator));
    CaseResult result;
    comm.run_job([&] { result = run_on(comm, case_file, command); });
    return result;
}

}  // namespace twoscale
