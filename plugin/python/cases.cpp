#include "adapters/results/turbine_table.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/api/mpi_state.hpp"
#include "plugin/loop/couple.hpp"
#include "plugin/python/binding.hpp"
#include "plugin/workflow/pipeline.hpp"

namespace twoscale::python {
namespace {

/// The parts from which twoscale._dataset makes a Dataset.
py::dict parts_of(const Results& results, ResultArrays arrays) {
    py::list by_time;
    for (std::size_t n = 0; n < arrays.variables.size(); ++n) {
        const TimeVariable& about = arrays.variables[n];
        by_time.append(py::make_tuple(about.name, about.units, about.meaning, about.labels,
                                      to_python(std::move(arrays.values[n]))));
    }
    py::list by_time_and_turbine;
    for (std::size_t n = 0; n < arrays.turbines.size(); ++n) {
        const TurbineVariable& about = turbine_variables.at(n);
        by_time_and_turbine.append(
            py::make_tuple(about.name, about.units, about.meaning, to_python(std::move(arrays.turbines[n]))));
    }
    py::list by_turbine;
    for (TurbineColumn& column : turbine_columns(results))
        by_turbine.append(
            py::make_tuple(column.name, column.units, column.meaning, to_python(std::move(column.values))));
    py::dict parts;
    parts["summary"] = valid_utf8(summary_json(results));
    parts["climate"] = results.farms.front().climate;
    parts["times"] = to_python(std::move(arrays.times));
    parts["by_time"] = by_time;
    parts["by_time_and_turbine"] = by_time_and_turbine;
    parts["by_turbine"] = by_turbine;
    parts["turbine_labels"] = turbine_labels(results);
    return parts;
}

py::dict hindcast_of_text(const std::string& text, bool by_turbine, bool shows_progress) {
    ResultArrays arrays{by_turbine};
    Results results;
    {
        const py::gil_scoped_release without_gil;
        std::unique_lock lock = lock_readers();
        Communicator alone;
        alone.watch(signal_check());
        const Case settings = point_case(alone, text, "hindcast");
        const Job job(alone, settings, arrays, shows_progress);
        const CaseWeather weather = read_weather(job, open_inputs(alone, settings), Stage::Hindcast);
        if (settings.by_turbine()) lock.unlock();  // The other models have tables yet to read.
        results = hindcast_in_memory(job, weather);
    }
    return parts_of(results, std::move(arrays));
}

Results run_stage(Communicator& comm, const std::string& path, const std::string& command, ResultArrays& arrays) {
    if (command != "diagnose" && command != "hindcast" && command != "couple")
        throw InputError("bad-call", "run_case has no command \"" + command + "\"",
                         "Give diagnose, hindcast or couple.");
    const Case settings = load_case(comm, path);
    Results results = command == "couple"
                          ? couple(comm, settings, &arrays)
                          : process(comm, settings, command == "diagnose" ? Stage::Diagnose : Stage::Hindcast, &arrays);
    share(comm, arrays);
    return results;
}

/// `handle` is a communicator's in Fortran, which needs none of mpi4py's headers.
py::dict run_case_file(const std::string& path, const std::string& command, std::optional<int> handle,
                       bool by_turbine) {
    if (handle && !(mpi_runs() && MPI_Comm_f2c(*handle) != MPI_COMM_NULL))
        throw InputError(
            "bad-call", "run_case was given a communicator that is null, or twoscale's MPI is not running",
            "Give one such as MPI.COMM_WORLD, from an mpi4py that was built with the same MPI as twoscale.");
    ResultArrays arrays{by_turbine};
    Results results;
    {
        const py::gil_scoped_release without_gil;
        const std::unique_lock lock = lock_readers();
        Communicator comm = handle ? Communicator(*handle) : Communicator();
        comm.watch(signal_check());
        comm.run_job([&] { results = run_stage(comm, path, command, arrays); });
    }
    return parts_of(results, std::move(arrays));
}

}  // namespace

void bind_cases(py::module_& module) {
    module.def("hindcast", hindcast_of_text);
    module.def("run_case", run_case_file);
}

}  // namespace twoscale::python
