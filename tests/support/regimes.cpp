#include "tests/support/regimes.hpp"

#include "plugin/workflow/weather.hpp"
#include "tests/support/scratch.hpp"

namespace twoscale::testing {

RegimeControl::RegimeControl(const std::string& stem) {
    const Scratch scratch;
    Communicator comm;
    Case settings = load_case(comm, stem + ".yaml");
    settings.farm_run.clear();
    settings.output = scratch / "out";
    settings.inflow = InflowKind::Layer;
    const Job job(comm, settings, false);
    const CaseWeather weather = read_weather(job, open_model(comm, settings), Stage::Hindcast);
    MemoryWriter writer;
    static_cast<void>(run_diagnosis(comm, *weather.source, weather.set, writer));
    set = weather.set;
    grid = weather.model->runs.grid;
    diagnoses = writer.diagnoses();
}

Analysis RegimeControl::hindcast(ZetaSource zeta, MemoryWriter& writer,
                                 const std::vector<FarmCalibration>& calibrations) const {
    Communicator comm;
    HindcastOptions options = options_with("layout_factor", zeta);
    options.calibrations = calibrations;
    return run_hindcast(comm, ListedWeather(diagnoses), set, options, writer, &grid);
}

}  // namespace twoscale::testing
