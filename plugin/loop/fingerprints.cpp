#include "plugin/loop/fingerprints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The numbers of the case's farms, without clusters, which the loop leaves alone: in the order of `names`, or by name.
std::vector<std::size_t> farm_order(const FarmSet& set, const std::vector<std::string>& names = {}) {
    std::vector<std::size_t> order(set.own());
    std::iota(order.begin(), order.end(), 0);
    const auto place = [&](std::size_t farm) {
        const std::string& name = set.farms[farm].name;
        return std::pair(std::find(names.begin(), names.end(), name), name);
    };
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
    return order;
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
    for (const Turbine& turbine : layout.turbines) {
        turbines.push_back(
            fmt::format("{:.6f} {:.6f} {}", turbine.position.x, turbine.position.y, types[turbine.type]));
        if (turbine.always_in_service()) continue;
        turbines.back() += fmt::format(" {} {}", turbine.from, turbine.until);
        for (const Interval stop : turbine.stops) turbines.back() += fmt::format(" {} {}", stop.from, stop.until);
    }
    std::sort(turbines.begin(), turbines.end());
    return join(turbines);
}

std::string farms_text(const Case& settings, const FarmSet& set) {
    std::string text;
    for (const std::size_t n : farm_order(set)) {
        const Farm& farm = set.farms[n];
        const FarmSpec& spec = settings.farms[n];
        text += fmt::format("{} {:.5g} {:.5g} {} {} {}\n", farm.name, farm.footprint.area, farm.footprint.layer_height,
                            spelling_of(spec.representation), spec.z0, layout_text(farm.on_map));
    }
    return text;
}

std::string neighbours_text(const Case& settings, const FarmSet& set) {
    std::vector<std::string> texts;
    for (const Neighbour& farm : set.neighbours) {
        texts.push_back(fmt::format("{} {:.5g} {}", spelling_of(settings.neighbours[farm.entry].held_by),
                                    farm.footprint.area, layout_text(farm.on_map)));
    }
    std::sort(texts.begin(), texts.end());
    return join(texts);
}

}  // namespace

Fingerprints::Fingerprints(const Case& settings, const ModelWeather& weather)
    : settings_(settings),
      runs_(weather.runs),
      times_(times_of(weather.source.control().times)),
      control_(records_of(weather.source.control())),
      farm_run_(records_of(weather.source.farm_run())) {}

std::vector<Fingerprints::Record> Fingerprints::records_of(const RunSamples& run) const {
    // The sign of a missing value is not the same on every processor.
    const auto rounded = [](double value, double unit) { return known(value) ? std::llround(value / unit) : -1; };
    const Block<Sample> samples = run.load(run.times);
    std::vector<Record> records(runs_.set.own());
    for (std::size_t farm = 0; farm < records.size(); ++farm) {
        std::string text;
        for (const RunState& state :
             project(samples[farm], runs_.set.farms[farm].footprint, std::vector<bool>(run.times.size()))) {
            records[farm].times.push_back(state.time);
            records[farm].speeds.push_back(state.speed);
            text += fmt::format("{} {} {} {} {} {} {}\n", state.start, rounded(state.direction, 0.1),
                                rounded(state.sink(), 1e-4), rounded(state.conditions.density, 1e-3),
                                rounded(state.conditions.boundary_layer_height, 1),
                                rounded(state.conditions.heat_flux, 0.1), rounded(state.conditions.lowest_level, 0.1));
        }
        records[farm].rest = fingerprint_text(text);
    }
    return records;
}

std::string Fingerprints::winds_of(const std::vector<Record>& run, const std::vector<Time>& times,
                                   const std::vector<std::string>& names) const {
    std::string text;
    for (const std::size_t farm : farm_order(runs_.set, names)) {
        const Record& record = run.at(farm);
        text += runs_.set.farms[farm].name;
        for (std::size_t n = 0; n < record.times.size(); ++n) {
            if (std::binary_search(times.begin(), times.end(), record.times[n]))
                text += fmt::format(" {} {:.4f}", record.times[n], record.speeds[n]);
        }
    }
    return fingerprint_text(text);
}

std::string Fingerprints::rest_of(const std::vector<Record>& run) const {
    std::string text;
    for (const std::size_t farm : farm_order(runs_.set)) text += run.at(farm).rest;
    return fingerprint_text(text);
}

bool Fingerprints::same_setup(const LoopState& state) const {
    std::vector<Time> times = times_;
    std::erase_if(times, [&](Time time) { return time < state.period.first || time > state.period.second; });
    return state.setup == winds_of(control_, state.setup_times.empty() ? times : state.setup_times, state.farm_order);
}

std::map<std::string, std::string> Fingerprints::dependencies() const {
    const Case& settings = settings_;
    const InternalSpec& internal = settings.internal;
    const auto content = [&](const std::string& path) {
        return path.empty() ? "" : fingerprint_file(settings.resolve(path));
    };
    std::map<std::string, std::string> texts{
        {"the control run", setup() + rest_of(control_)},
        {"the farms", farms_text(settings, runs_.set)},
        {"internal", fmt::format("{} {} {} {} {} {} {} {} {} {} {} {}", internal.model->name, internal.gamma,
                                 internal.c_chi, internal.ct_star, internal.ct_prime, content(internal.table),
                                 content(internal.polar), content(internal.blade), internal.drag_ratio,
                                 internal.tip_speed_ratio, internal.pitch, internal.cf0)},
        {"extractability", fmt::format("{} {} {}", spelling_of(settings.extractability.model),
                                       settings.extractability.zeta, content(settings.extractability.calibration))},
        {"neighbours", neighbours_text(settings, runs_.set)},
        {"spin_up", std::to_string(runs_.spin_up)},
        {"loop.tolerance", fmt::format("{}", settings.loop.tolerance)},
        {"loop.share", fmt::format("{}", settings.loop.share)},
        {"loop.max_z0_fraction", fmt::format("{}", settings.loop.max_z0_fraction)}};
    if (internal.model->takes("direction_spread"))
        texts.at("internal") += fmt::format(" {}", internal.direction_spread);
    // The same keys once chose the papers' balance, whose verdicts do not hold for the field of the turbines.
    if (settings.by_turbine()) texts.at("internal") += " by turbine";
    if (settings.rotor_inflow()) texts["inflow"] = "rotor";
    for (auto& [name, text] : texts) text = fingerprint_text(text);
    return texts;
}

Iteration Fingerprints::farm_run() const {
    if (!runs_.twin()) return {};
    return {.fingerprint = winds_of(farm_run_, times_), .forces = rest_of(farm_run_)};
}

bool Fingerprints::same_farm_run(const LoopState& state) const {
    return state.iterations.back().fingerprint == (runs_.twin() ? winds_of(farm_run_, times_, state.farm_order) : "");
}

}  // namespace twoscale
