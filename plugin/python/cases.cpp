#include "adapters/results/turbine_table.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/api/mpi_state.hpp"
#include "plugin/loop/stage.hpp"
#include "plugin/python/binding.hpp"
#include "plugin/workflow/pipeline.hpp"

namespace twoscale::python {
namespace {

/// Every array of the result but the farms' own figures: its name, dimensions, units, meaning, labels and numbers.
py::list arrays_of(const Results& results, const TableWriter& table, const TurbineTable& turbines, std::size_t times) {
    const char* rows = results.climate() ? "state" : "time";
    py::list arrays;
    for (const Column& column : table.filled_columns()) {
        std::vector<double> values;
        for (std::size_t farm = 0; farm < results.farms.size(); ++farm) append(values, table.values(farm, column.name));
        arrays.append(py::make_tuple(column.name, py::make_tuple("farm", rows), column.units, column.meaning,
                                     column.meanings(), to_python(std::move(values))));
    }
    for (const auto& [name, units, meaning, values] : turbines.columns)
        arrays.append(py::make_tuple("turbine_" + name, py::make_tuple("turbine"), units, meaning, py::none(),
                                     to_python(values)));
    if (!table.wants_turbines || !table.has_turbines()) return arrays;
    const std::size_t all = turbines.ids.size();
    for (const TurbineVariable& about : turbine_variables) {
        std::vector<float> values(times * all);
        table.turbine_values(about,
                             [&](std::size_t time, std::size_t first, std::size_t count, std::vector<float> some) {
                                 for (std::size_t row = 0; row * count < some.size(); ++row)
                                     std::copy_n(&some[row * count], count, &values[(time + row) * all + first]);
                             });
        arrays.append(py::make_tuple(std::string("turbine_") + about.name, py::make_tuple(rows, "turbine"), about.units,
                                     about.meaning, py::none(), to_python(std::move(values))));
    }
    return arrays;
}

/// The parts from which twoscale._dataset makes a Dataset.
py::dict parts_of(const Results& results, const TableWriter& table) {
    const TurbineTable turbines = turbine_table(results);
    const std::vector<double> times = table.times();
    py::dict parts;
    parts["summary"] = valid_utf8(summary_json(results));
    parts["climate"] = results.climate();
    parts["times"] = to_python(times);
    parts["turbines"] = py::make_tuple(turbines.farms, turbines.ids, turbines.types);
    parts["arrays"] = arrays_of(results, table, turbines, times.size());
    return parts;
}

py::dict hindcast_of_text(const std::string& text, bool by_turbine, bool shows_progress) {
    TableWriter table(true);
    table.wants_turbines = by_turbine;
    Results results;
    {
        const py::gil_scoped_release without_gil;
        std::unique_lock lock = lock_readers();
        Communicator alone;
        alone.watch(signal_check());
        const Case settings = point_case(alone, text, "hindcast");
        Job job(alone, settings);
        job.quiet = !shows_progress;
        const CaseWeather weather = read_weather(job, open_inputs(alone, settings), Stage::Hindcast);
        if (settings.by_turbine()) lock.unlock();  // The other models have tables yet to read.
        results = tabulate(job, weather, Stage::Hindcast, table);
    }
    return parts_of(results, table);
}

Stage stage_named(const std::string& command) {
    if (command == "diagnose") return Stage::Diagnose;
    if (command == "hindcast") return Stage::Hindcast;
    if (command == "couple") return Stage::Couple;
    throw InputError("bad-call", "run_case has no command \"" + command + "\"", "Give diagnose, hindcast or couple.");
}

/// `handle` is a communicator's in Fortran, which needs none of mpi4py's headers.
py::dict run_case_file(const std::string& path, const std::string& command, std::optional<int> handle,
                       bool by_turbine) {
    if (handle && !(mpi_runs() && MPI_Comm_f2c(*handle) != MPI_COMM_NULL))
        throw InputError(
            "bad-call", "run_case was given a communicator that is null, or twoscale's MPI is not running",
            "Give one such as MPI.COMM_WORLD, from an mpi4py that was built with the same MPI as twoscale.");
    TableWriter table(true);
    table.wants_turbines = by_turbine;
    Results results;
    {
        const py::gil_scoped_release without_gil;
        const std::unique_lock lock = lock_readers();
        Communicator comm = handle ? Communicator(*handle) : Communicator();
        comm.watch(signal_check());
        comm.run_job([&] {
            const Stage stage = stage_named(command);
            results = run_stage(comm, load_case(comm, path), stage, table);
            share(comm, table);
        });
    }
    return parts_of(results, table);
}

}  // namespace

void bind_cases(py::module_& module) {
    module.def("hindcast", hindcast_of_text);
    module.def("run_case", run_case_file);
}

}  // namespace twoscale::python
