#include "plugin/workflow/job.hpp"

#include "adapters/runs/recognition.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/windio/system.hpp"
#include "coupler/parallel/blocks.hpp"

namespace twoscale {

Case load_case(Communicator& comm, const std::string& path) {
    if (!from_root(comm, [&] { return is_windio_system(path); }))
        return case_from_text(comm, from_root(comm, [&] { return read_text(path, case_limit); }), path);
    const std::string name = std::filesystem::path(path).filename().string();
    Case settings = case_from_text(comm, from_root(comm, [&] { return case_of_system(path, name); }), path);
    settings.from_system = true;
    for (FarmSpec& farm : settings.farms) farm.where = path;
    return settings;
}

Case case_from_text(Communicator& comm, const std::string& text, const std::string& path) {
    Case settings = parse_case(text, path);
    if (settings.model != WeatherKind::Auto) return settings;
    use_model(settings, from_root(comm, [&] {
                  // A file that is missing is reported by the command that needs it.
                  std::vector<std::string> files;
                  for (const std::string& pattern : settings.control) {
                      for (const std::string& match : match_files(pattern, settings.folder())) {
                          if (std::filesystem::is_regular_file(match)) files.push_back(match);
                      }
                  }
                  return model_of(files, settings);
              }));
    return settings;
}

ModelRuns open_model(Communicator& comm, const Case& settings) {
    return from_root(comm, [&] { return open_runs(settings); });
}

CaseInputs open_inputs(Communicator& comm, const Case& settings) {
    try {
        if (settings.at_point()) return from_root(comm, [&] { return open_series(settings); });
    } catch (const InputError& error) {
        if (!settings.from_system) throw;
        throw error.with_remedy("For a case file in which to set keys, run `twoscale init " + settings.path + "`.");
    }
    ModelRuns runs = open_model(comm, settings);
    comm.together([&] { check_keys_of_runs(runs, settings); });
    return runs;
}

}  // namespace twoscale
