#include "plugin/workflow/inline_farm.hpp"

#include "coupler/hindcast/hindcast.hpp"
#include "coupler/internal/mixed_rotors.hpp"
#include "coupler/parallel/packing.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {

std::string SteeredFarm::packed(const FarmResult& control, const std::string& source) {
    const Farm& farm = control.farm;
    return pack(farm.name, farm.on_map, farm.on_grid, farm.local, farm.footprint, farm.lengths,
                ControlSeries(control.rows), source, typical_friction(control.rows),
                wind_ratios(farm, control.rows, row_hours(control.rows)));
}

SteeredFarm::SteeredFarm(const std::string& packed, const Case& settings) : options_(loop_options(settings)) {
    double cf0 = missing;
    std::vector<double> ratios;
    unpack(packed, farm_.name, farm_.on_map, farm_.on_grid, farm_.local, farm_.footprint, farm_.lengths, control_,
           source_, cf0, ratios);
    model_ = internal_model_for(farm_, settings, cf0, ratios).model;
}

Steering SteeredFarm::step(Time time, const FarmRanks& ranks, std::span<const HostColumns> columns,
                           Frame& frame) const {
    if (!control_.covers(time)) {
        throw InputError("the control run " + source_ + " does not reach " + iso_time(time) + ", or has a gap there",
                         "Give a control run of the whole period.");
    }
    if (!ranks.tiled) throw bad_host_fields(farm_.name, "have a cell that no patch or several patches own");
    frame.time = time;
    const Field bare = HostColumns::assemble(columns, farm_.name, frame);
    return steer(frame, bare, farm_, *model_, control_, options_);
}

}  // namespace twoscale
