#include "adapters/runs/neighbour_weather.hpp"

#include "adapters/runs/reading.hpp"
#include "coupler/farm/placement.hpp"

namespace twoscale {

std::optional<Farm> on_grid(const Neighbour& neighbour, const Grid& grid) {
    try {
        Warnings none;
        return place_farm(neighbour.name, neighbour.on_map, grid, "", none);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<NeighbourWeather> read_neighbour_weather(Communicator& comm, const WorkFolder& work, const Case& settings,
                                                       ModelRuns runs, const FarmSet& set, bool quiet) {
    NeighbourWeather found;
    for (std::size_t n = 0; n < set.neighbours.size(); ++n) {
        std::optional<Farm> placed = on_grid(set.neighbours[n], runs.grid);
        if (!placed) continue;
        found.neighbours.push_back(n);
        found.placed.push_back(std::move(*placed));
    }
    if (found.placed.empty()) return std::nullopt;
    runs.set = {set.geographic, found.placed};
    try {
        RunSamples control = read_run(comm, work, settings, runs, runs.control,
                                      {.quiet = quiet, .levels = true, .cache = "_neighbours"});
        found.weather =
            std::make_shared<TwinSource>(std::move(control), RunSamples{found.placed.size()}, found.placed,
                                         DiagnosisOptions{0, settings.rotor_inflow()}, false, settings.period);
    } catch (const InputError&) {
        return std::nullopt;  // The output does not do for them, as on land that has no roughness.
    }
    return found;
}

}  // namespace twoscale
