#include "twoscale/plugin/workflow/analysis.hpp"

#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/hindcast/hindcast.hpp"
#include "twoscale/coupler/parallel/packing.hpp"
#include "twoscale/plugin/workflow/diagnosing.hpp"
#include "twoscale/plugin/workflow/solving.hpp"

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

void hindcast_study(const Study& study, Results& results) {
    Communicator alone;
    const Workspace workspace(alone);
    const std::vector<Row>& first_rows = results.farms.front().rows;
    RowTable table(workspace, times_of(first_rows),
                   weighted_states(first_rows) ? collect(first_rows, &Row::hours) : std::vector<double>(),
                   [](std::size_t first, std::size_t end) { return pack(first, end); });
    table.make(false, [&](const Stretch&, std::string inputs) {
        std::size_t first = 0;
        std::size_t end = 0;
        unpack(std::move(inputs), first, end);
        FarmRows rows;
        for (const FarmResult& result : results.farms) rows.emplace_back(&result.rows[first], result.rows.data() + end);
        return rows;
    });
    for (FarmResult& result : results.farms) {
        result.overview = overview_of(result.rows);
        result.cf0 = typical_friction(result.rows);
    }
    solve_table(workspace, table, study, results, {.quiet = true});
    take_rows(table, results);
}

}  // namespace twoscale
