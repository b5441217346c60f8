#include "adapters/runs/signs.hpp"

#include "adapters/runs/formats.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

void add_signs(Signs& signs, const Frame& frame, const Footprint& farm) {
    const std::vector<double> drag = drag_from_stress(frame);
    std::vector<double> powered;
    std::vector<double> dragged;
    std::vector<double> inside;
    std::vector<double> outside;
    for (int cell = 0; cell < farm.cells(); ++cell) {
        signs.drag_nearby = signs.drag_nearby || has_thrust(frame, cell);
        const double own = drag.empty() ? missing : drag[cell];
        if (farm.rotor_density[cell] > 0) {
            powered.push_back(has_power(frame, cell) ? 1 : 0);
            dragged.push_back(has_thrust(frame, cell) ? 1 : 0);
            inside.push_back(own);
        } else if (farm.share[cell] == 0) {
            outside.push_back(own);
        }
    }
    signs.powered = signs.powered || mean(powered) > 0.5;
    signs.dragged = signs.dragged || mean(dragged) > 0.5;
    signs.at_turbines += likeness_to_turbines(frame, farm);
    const double typical = signs.drag.emplace_back(median(inside));
    signs.over_smooth.push_back(typical / quantile(outside, 0.25));
    signs.over_rough.push_back(typical / quantile(outside, 0.75));
}

}  // namespace

bool has_power(const Frame& frame, int cell) {
    return !frame.power.empty() && frame.power(0, cell) > 0;
}

bool has_thrust(const Frame& frame, int cell) {
    return !frame.thrust_x.empty() && !frame.thrust_y.empty() &&
           norm({frame.thrust_x(0, cell), frame.thrust_y(0, cell)}) > 0;
}

std::vector<Signs> signs_in(const Case& settings, const ModelRun& run, const std::vector<Footprint>& farms,
                            std::size_t most) {
    std::vector<Signs> signs(farms.size());
    std::vector<Frame> frames(farms.size());
    const OpenWeather open = opener_for(settings, run.has_farm);
    const std::size_t files = std::min(run.groups.size(), most);
    for (std::size_t file = 1; file <= files; ++file) {
        const auto output = open(run.groups[file * run.groups.size() / files - 1]);
        const std::size_t records = std::min(output->times().size(), most / files);
        for (std::size_t record = 1; record <= records; ++record) {
            output->read(record * output->times().size() / records - 1, farms, frames);
            for (std::size_t n = 0; n < farms.size(); ++n) add_signs(signs[n], frames[n], farms[n]);
        }
    }
    return signs;
}

}  // namespace twoscale
