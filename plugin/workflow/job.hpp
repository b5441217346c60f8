#pragma once

#include <variant>

#include "adapters/cache/work_folder.hpp"
#include "adapters/files/inputs.hpp"
#include "adapters/runs/runs.hpp"
#include "adapters/series/case_series.hpp"

namespace twoscale {

/// Reads a case file or a windIO system, and finds its model from its files if it names none. Collective.
[[nodiscard]] Case load_case(Communicator& comm, const std::string& path);

/// The same for the text of a case, as if it lay at `path`.
[[nodiscard]] Case case_from_text(Communicator& comm, const std::string& text, const std::string& path);

/// One piece of work on one case, by some ranks.
struct Job {
    /// Only a job that `holds_lock` on the output folder shows progress and adds to the cache. Collective.
    Job(Communicator& ranks, const Case& its_case, bool holds_lock)
        : comm(ranks), settings(its_case), quiet(!holds_lock), work(ranks, its_case.output_folder(), holds_lock) {}
    /// A quiet job that makes no file or folder, which only the wind at a point allows.
    Job(Communicator& ranks, const Case& its_case) : comm(ranks), settings(its_case), quiet(true) {}

    Communicator& comm;
    const Case& settings;
    bool quiet;
    InputFiles inputs;
    WorkFolder work;
};

/// All that a case names, found and checked. There is one alternative for each kind of weather source.
using CaseInputs = std::variant<SeriesInputs, ModelRuns>;

/// Collective.
[[nodiscard]] CaseInputs open_inputs(Communicator& comm, const Case& settings);

/// The same for a case that has a weather model.
[[nodiscard]] ModelRuns open_model(Communicator& comm, const Case& settings);

}  // namespace twoscale
