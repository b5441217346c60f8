#include "plugin/workflow/basis.hpp"

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The numbers of the case's farms, without clusters, which the loop leaves alone: in the order of `names`, or by name.
std::vector<std::size_t> farm_order(const Study& study, const std::vector<std::string>& names = {}) {
    std::vector<std::size_t> order(study.settings.farms.size());
    std::iota(order.begin(), order.end(), 0);
    const auto place = [&](std::size_t farm) {
        const std::string& name = study.farms[farm].name;
        return std::pair(std::find(names.begin(), names.end(), name), name);
    };
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
    return order;
}

std::string winds_of(const Study& study, const Run& run, const std::vector<Time>& times,
                     const std::vector<std::string>& names = {}) {
    std::string text;
    for (const std::size_t farm : farm_order(study, names)) {
        const RunRecord& record = run.records.at(farm);
        text += study.farms[farm].name;
        for (std::size_t n = 0; n < record.times.size(); ++n) {
            if (std::binary_search(times.begin(), times.end(), record.times[n]))
                text += fmt::format(" {} {:.4f}", record.times[n], record.speeds[n]);
        }
    }
    return fingerprint_text(text);
}

const std::vector<Time>& control_times(const Study& study) {
    return study.control.records.front().times;
}

std::string rest_of(const Study& study, const Run& run) {
    std::string text;
    for (const std::size_t farm : farm_order(study)) text += run.records.at(farm).rest;
    return fingerprint_text(text);
}

/// The turbines' places and curves, in an order that does not depend on their file's.
std::string layout_text(const Layout& layout) {
    std::vector<std::string> types;
    types.reserve(layout.types.size());
    for (const TurbineType& type : layout.types) {
        types.push_back(fingerprint_text(fmt::format("{:.6g} {:.6g} {:.6g} {:.6g} {:.6g}", type.diameter,
                                                     type.hub_height, fmt::join(type.speed, " "),
                                                     fmt::join(type.ct, " "), fmt::join(type.power, " "))));
    }
    std::vector<std::string> turbines;
    turbines.reserve(layout.turbines.size());
    for (const Turbine& turbine : layout.turbines)
        turbines.push_back(
            fmt::format("{:.6f} {:.6f} {}", turbine.position.x, turbine.position.y, types[turbine.type]));
    std::sort(turbines.begin(), turbines.end());
    return join(turbines);
}

std::string farms_text(const Study& study) {
    std::string text;
    for (const std::size_t n : farm_order(study)) {
        const Farm& farm = study.farms[n];
        const FarmSpec& spec = study.settings.farms[n];
        text += fmt::format("{} {:.5g} {:.5g} {} {} {}\n", farm.name, farm.footprint.area, farm.footprint.layer_height,
                            spec.representation, spec.z0, layout_text(farm.on_map));
    }
    return text;
}

std::string neighbours_text(const Study& study) {
    std::vector<std::string> texts;
    for (const Farm& farm : study.neighbours) {
        texts.push_back(fmt::format("{} {:.5g} {}", study.settings.neighbours[texts.size()].held_by,
                                    farm.footprint.area, layout_text(farm.on_map)));
    }
    std::sort(texts.begin(), texts.end());
    return join(texts);
}

}  // namespace

RunRecord record_of(const std::vector<RunState>& run) {
    RunRecord record;
    std::string text;
    for (const RunState& state : run) {
        record.times.push_back(state.time);
        record.speeds.push_back(state.speed);
        // The sign of a missing value is not the same on every processor.
        const auto rounded = [](double value, double unit) { return known(value) ? std::llround(value / unit) : -1; };
        text += fmt::format("{} {} {} {} {} {} {}\n", state.start, rounded(state.direction, 0.1),
                            rounded(state.sink(), 1e-4), rounded(state.conditions.density, 1e-3),
                            rounded(state.conditions.boundary_layer_height, 1),
                            rounded(state.conditions.heat_flux, 0.1), rounded(state.conditions.lowest_level, 0.1));
    }
    record.rest = fingerprint_text(text);
    return record;
}

std::string setup_of(const Study& study) {
    return winds_of(study, study.control, control_times(study));
}

bool same_setup(const LoopState& state, const Study& study) {
    std::vector<Time> times = control_times(study);
    std::erase_if(times, [&](Time time) { return time < state.period.first || time > state.period.second; });
    return state.setup ==
           winds_of(study, study.control, state.setup_times.empty() ? times : state.setup_times, state.farm_order);
}

std::map<std::string, std::string> basis_of(const Study& study) {
    const Case& settings = study.settings;
    const InternalSpec& internal = settings.internal;
    const auto content = [&](const std::string& path) {
        return path.empty() ? "" : fingerprint_file(settings.resolve(path));
    };
    std::map<std::string, std::string> basis{
        {"the control run", setup_of(study) + rest_of(study, study.control)},
        {"the farms", farms_text(study)},
        {"internal", fmt::format("{} {} {} {} {} {} {} {} {} {} {} {}", internal.model, internal.gamma, internal.c_chi,
                                 internal.ct_star, internal.ct_prime, content(internal.table), content(internal.polar),
                                 content(internal.blade), internal.drag_ratio, internal.tip_speed_ratio, internal.pitch,
                                 internal.cf0)},
        {"extractability", fmt::format("{} {} {}", settings.extractability.model, settings.extractability.zeta,
                                       content(settings.extractability.calibration))},
        {"neighbours", neighbours_text(study)},
        {"spin_up", std::to_string(settings.spin_up)},
        {"loop.tolerance", fmt::format("{}", settings.loop.tolerance)},
        {"loop.share", fmt::format("{}", settings.loop.share)},
        {"loop.max_z0_fraction", fmt::format("{}", settings.loop.max_z0_fraction)}};
    if (internal.model == "wake") basis.at("internal") += fmt::format(" {}", internal.direction_spread);
    if (settings.rotor_inflow()) basis["inflow"] = "rotor";
    for (auto& [name, text] : basis) text = fingerprint_text(text);
    return basis;
}

Iteration identify_farm_run(const Study& study) {
    if (study.farm_run.files.empty()) return {};
    return {.fingerprint = winds_of(study, study.farm_run, control_times(study)),
            .forces = rest_of(study, study.farm_run)};
}

bool same_farm_run(const LoopState& state, const Study& study) {
    return state.iterations.back().fingerprint ==
           (study.farm_run.files.empty() ? ""
                                         : winds_of(study, study.farm_run, control_times(study), state.farm_order));
}

}  // namespace twoscale
