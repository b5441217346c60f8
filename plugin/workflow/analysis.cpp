#include "plugin/workflow/analysis.hpp"

#include "plugin/workflow/diagnosing.hpp"

namespace twoscale {

void take_rows(const RowTable& table, Results& results) {
    for (std::size_t farm = 0; farm < results.farms.size(); ++farm) results.farms[farm].rows = table.whole(farm);
}

Results diagnose_study(Communicator& comm, Study& study, Stage stage, bool quiet) {
    const Workspace workspace(comm, study.settings.output_folder());
    Results results{stage};
    const RowTable table = diagnose_table(workspace, study, results, quiet);
    comm.on_root([&] { take_rows(table, results); });
    return results;
}

}  // namespace twoscale
