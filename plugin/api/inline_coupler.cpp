#include "plugin/api/inline_coupler.hpp"

#include <fmt/format.h>

#include <cstring>

#include "adapters/farm/case_farms.hpp"
#include "adapters/mpas/files.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/runs/held_farms.hpp"
#include "coupler/budget/drag.hpp"
#include "coupler/core/text.hpp"
#include "coupler/coupling/rotor_map.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/workflow/analyse.hpp"
#include "plugin/workflow/options.hpp"

namespace twoscale {
namespace {

Case inline_case(Communicator& comm, const std::string& path) {
    Case settings = load_case(comm, path);
    require_whole_runs(settings, "in-line coupling");
    settings.farm_run.clear();  // the host is the farm run
    settings.clusters.clear();
    // The host gives β, so no calibration is needed. Only the default models read a profile.
    settings.extractability = {.model = settings.by_turbine() ? ZetaModel::Flow : ZetaModel::Height};
    return settings;
}

/// Enough to pass the top of every farm layer, though the host's levels move.
int levels_to_read(const Block<Diagnosis>& control) {
    double most = 0;
    for (const std::vector<Diagnosis>& farm : control) {
        for (const Diagnosis& one : farm) most = std::fmax(most, one.control.conditions.levels_in_layer);
    }
    return 3 + static_cast<int>(most);
}

void check_host(const Case& settings, const ModelRuns& runs, int nx, int ny) {
    require_whole_domain(runs, settings);
    require_own_ground(runs, settings);
    if (const auto [own_nx, own_ny] = runs.domain.model_size(); nx != own_nx || ny != own_ny) {
        throw InputError("host-grid-differs",
                         fmt::format("{} is for a grid of {} × {} cells, and the host's has {} × {}", settings.path,
                                     own_nx, own_ny, nx, ny),
                         "Give the case of this domain.");
    }
    for (const Farm& farm : runs.set.farms) {
        if (farm.footprint.fitch.turbines.empty()) continue;
        throw InputError(
            "inline-fitch",
            settings.path + ": in-line coupling sets a roughness or a drag, and a farm is declared as fitch",
            "Remove its representation.");
    }
}

template <class Value>
std::span<std::byte> bytes_in(Value& values) {
    return std::as_writable_bytes(std::span(values));
}

/// Once all ranks know that one of them has a `fault`, throws the first rank's on all.
void throw_together(Communicator& comm, const std::exception_ptr& fault) {
    comm.together([&] {
        if (fault) std::rethrow_exception(fault);
    });
}

}  // namespace

InlineCoupler::InlineCoupler(Communicator& comm, const std::string& case_path, int nx, int ny) : comm_(comm) {
    const Case with_neighbours = inline_case(comm, case_path);
    Case settings = with_neighbours;
    settings.neighbours.clear();  // the host's wind holds whatever wakes there are
    const Job job(comm, settings, false);
    const ModelRuns runs = open_model(comm, settings);
    comm.together([&] {
        check_host(settings, runs, nx, ny);
        Warnings none;
        models_ = hindcast_options(settings, runs.set, none);
    });
    const CaseWeather weather = read_weather(job, runs, Stage::Hindcast);
    MemoryWriter record;
    const Results results = analyse(job, weather, Stage::Diagnose, record);
    comm.on_root([&] {
        require_neighbours_kept(with_neighbours,
                                with_neighbours.neighbours.empty() ? runs : open_runs(with_neighbours));
    });
    options_ = loop_options(settings);
    domain_ = runs.domain;
    if (!domain_.mesh.empty())
        cell_position_ = [files = runs.control.groups.front(), grid = grid_file(settings)](int cell) {
            return MpasFiles(files, grid).position_of(cell);
        };
    source_ = runs.control.files.front();
    farms_ = weather.set.farms;
    typical_ = typical_weather(comm, *weather.source, weather.set).farms;
    Block<std::vector<Reply>> replies(farms_.size());
    if (models_.by_turbine()) {
        const Hindcast hindcast(weather.set, typical_, models_);
        for_each_block(
            comm, weather.source->blocks(),
            [&](std::size_t block) { return hindcast.replies(weather.source->read(block), block); },
            [&](const Block<std::vector<Reply>>& more) {
                for (std::size_t n = 0; n < more.size(); ++n) append(replies[n], more[n]);
            });
    }
    comm.on_root([&] {
        for (std::size_t n = 0; n < farms_.size(); ++n) {
            control_.emplace_back(record.diagnoses()[n], replies[n]);
            static_cast<void>(model_of(n));  // so that a fault in it shows now
        }
        warnings_.emplace(settings, results, record.diagnoses().front());
        levels_ = levels_to_read(record.diagnoses());
    });
    share(comm, control_, levels_);
    for (const Farm& farm : farms_) {
        Window& window = footprints_.emplace_back(farm.footprint).window;
        window.i += static_cast<int>(runs.domain_offset.x);
        window.j += static_cast<int>(runs.domain_offset.y);
        has_drag_ = has_drag_ || farm.footprint.as_drag;
    }
    states_.resize(farms_.size());
}

const InternalModel* InlineCoupler::model_of(std::size_t farm) {
    if (models_.by_turbine()) return nullptr;
    if (!turbines_.contains(farm)) turbines_[farm] = turbines_of(farms_[farm], models_.internal, typical_[farm].cf0);
    return turbines_.at(farm).model.get();
}

void InlineCoupler::check_place(int i, int j, Vec2 position) {
    std::vector<double> places(4 * static_cast<std::size_t>(comm_.size()));
    const std::array<double, 4> own{1.0 * i, 1.0 * j, position.x, position.y};
    std::copy(own.begin(), own.end(), places.begin() + std::ptrdiff_t{4} * comm_.rank());
    comm_.sum(places);
    comm_.on_root([&] {
        for (std::size_t n = 0; n < places.size() && domain_.geographic; n += 4) {
            const Vec2 cell{places[n], places[n + 1]};
            const Vec2 place{places[n + 2], places[n + 3]};
            if (cell.x < 0) continue;
            if (domain_.mesh.empty()
                    ? norm(locate(domain_, place) - cell) < 0.1
                    : cell.x < domain_.mesh.whole && distance(true, place, cell_position_(static_cast<int>(cell.x))) <
                                                         0.1 * domain_.spacing.front().x)
                continue;
            throw InputError(
                "host-cell-misplaced",
                fmt::format("the host's cell ({}, {}), counted from 1, lies at {}, which is not where {} has it",
                            cell.x + 1, cell.y + 1, describe(true, place), domain_.source),
                "Give the case of this domain. A moving nest cannot be coupled.");
        }
    });
}

Time InlineCoupler::check_call(const std::string& time, const HostCells& cells, const HostAir& air) const {
    if (drag_waits_) {
        throw InputError("host-ignores-drag",
                         "the case has a farm as drag at rotor height, and the host does not take that drag",
                         "For WRF, run `twoscale hook install --inline` again and rebuild. Another host calls "
                         "twoscale_rotor_drag.");
    }
    const auto now = parse_time(time);
    if (!now)
        throw InputError("bad-host-time", fmt::format("the host's time \"{}\" is not a date", printable(time)),
                         "Write it as 2024-03-10_02:00:00.");
    for (const HostField* field :
         {&air.u, &air.v, &air.thickness, &air.density, &air.friction_velocity, &air.bare_z0, &air.z0}) {
        if (cells.empty() || (field->usable() && cells.levels >= 2)) continue;
        throw InputError("bad-host-fields",
                         "a field of the host's is null, has another shape than the rest, or has under two levels",
                         "Hand over all seven fields on the same cells, as floats or doubles.");
    }
    return *now;
}

Steering InlineCoupler::steer_farm(Time time, Duty& duty) {
    const Farm& farm = farms_[duty.farm];
    if (!control_[duty.farm].covers(time)) {
        throw InputError("outside-control-run",
                         "the control run " + source_ + " does not reach " + iso_time(time) + ", or has a gap there",
                         "Give a control run of the whole period.");
    }
    if (!duty.ranks.tiled) throw bad_host_fields(farm.name, "have a cell that no patch or several patches own");
    frame_.time = time;
    const Field bare = HostColumns::assemble(duty.columns, farm.name, frame_);
    const Steering state = steer(frame_, bare, farm, model_of(duty.farm), control_[duty.farm], options_);
    if (farm.footprint.as_drag) std::ranges::copy(steer_rotors(frame_, farm, state.ct_star), duty.rotors.begin());
    return state;
}

void InlineCoupler::plan(HostLayout layout) {
    layout_.reset();
    const int rank = comm_.rank();
    std::vector<int> levels(comm_.size());
    levels[rank] = layout.levels();
    overlay(comm_, bytes_in(levels));
    // For each cell of each farm: how many ranks have it, and the sum of their numbers.
    std::vector<double> claims;
    for (const Footprint& footprint : footprints_) {
        for (int cell = 0; cell < footprint.cells(); ++cell) {
            const double own = layout.find(footprint.index_of(cell)) ? 1 : 0;
            claims.insert(claims.end(), {own, own * rank});
        }
    }
    comm_.sum(claims);
    std::vector<Owners> owners;
    const double* claim = claims.data();
    for (const Footprint& footprint : footprints_) {
        for (int& owner : owners.emplace_back(footprint.cells())) {
            owner = claim[0] == 1 ? static_cast<int>(claim[1]) : -1;
            claim += 2;
        }
    }
    const std::vector<FarmRanks> farms = assign_farms(footprints_, owners, levels, levels_);
    steerers_.clear();
    for (const FarmRanks& farm : farms) steerers_.push_back(farm.steerer);

    duties_.clear();
    transfers_.clear();
    answers_.clear();
    for (std::size_t n = 0; n < farms.size(); ++n) {
        const bool steers = farms[n].steerer == rank;
        if (!steers && !std::binary_search(farms[n].holders.begin(), farms[n].holders.end(), rank)) continue;
        Duty& duty = duties_.emplace_back(Duty{n, farms[n]});
        duty.rotors.assign(footprints_[n].share.size(), {0, footprints_[n].hub_height, footprints_[n].rotor_diameter});
        for (const int holder : duty.ranks.holders) {
            if (holder == rank) duty.own = duty.columns.size();
            if (holder != rank && !steers) continue;
            HostColumns& columns = duty.columns.emplace_back(footprints_[n], owners[n], holder, duty.ranks.levels);
            for (const int cell : columns.cells()) {
                if (const auto place = layout.find(footprints_[n].index_of(cell))) duty.places.push_back(*place);
            }
            transfers_.push_back({holder, duty.ranks.steerer, columns.bytes()});
            if (footprints_[n].as_drag) answers_.push_back({duty.ranks.steerer, holder, bytes_in(duty.rotors)});
        }
    }
    layout_ = std::move(layout);
}

/// Every rank learns every farm's state, since a host may ask any rank for it without the others.
void InlineCoupler::steer_farms(Time time) {
    struct Step {
        Steering state;
        bool failed;
    };
    std::vector<Step> steps(states_.size());
    const std::span<std::byte> bytes = bytes_in(steps);
    std::memset(bytes.data(), 0, bytes.size());
    std::exception_ptr fault;
    for (Duty& duty : duties_) {
        if (duty.ranks.steerer != comm_.rank() || fault) continue;
        try {
            steps[duty.farm].state = steer_farm(time, duty);
        } catch (const std::exception&) {
            steps[duty.farm].failed = true;
            fault = std::current_exception();
        }
    }
    overlay(comm_, bytes);
    for (std::size_t n = 0; n < steps.size(); ++n) {
        // The first farm's fault, as on one rank.
        if (steps[n].failed) throw_together(comm_, steerers_[n] == comm_.rank() ? fault : nullptr);
    }
    for (std::size_t n = 0; n < steps.size(); ++n) states_[n] = steps[n].state;
}

void InlineCoupler::give_roughness(const HostAir& air) const {
    std::map<HostPlace, double> added;
    for (const Duty& duty : duties_) {
        if (!duty.own) continue;
        for (std::size_t n = 0; const int cell : duty.columns[*duty.own].cells()) {
            const HostPlace place = duty.places[n++];
            if (const double share = footprints_[duty.farm].share[cell]; share > 0)
                added[place] += share * states_[duty.farm].added_drag;
        }
    }
    for (const auto& [place, drag] : added) {
        const double height = air.thickness.get(place) / 2;
        air.z0.set(place, drag > 0 ? roughness_for(neutral_drag(air.bare_z0.get(place), height) + drag, height) : 0);
    }
}

void InlineCoupler::give_rotor_drag(const HostLayout& layout, const HostRotors& rotors) {
    RotorMap map;
    for (const Duty& duty : duties_) map.add(footprints_[duty.farm], duty.rotors);
    map.visit([&](int i, int j, const CellRotors& cell, double layer_height) {
        const std::optional<HostPlace> place = layout.find({i, j});
        if (!place) return;
        if (!std::ranges::all_of(rotors, &HostField::usable))
            throw InputError("bad-host-fields",
                             "a field of the host's rotors is null, or has another shape than the rest",
                             "Hand over all four on the same cells, as floats or doubles.");
        for (std::size_t n = 0; const double value : {cell.drag, cell.hub_height, cell.diameter, layer_height})
            rotors.at(n++).set(*place, value);
    });
    drag_waits_ = false;
}

void InlineCoupler::update(const std::string& time, const HostCells& cells, const HostAir& air) {
    Time now = 0;
    std::exception_ptr fault;
    std::optional<HostLayout> fresh;
    try {
        now = check_call(time, cells, air);
        if (!layout_ || !layout_->matches(cells)) fresh.emplace(cells, domain_.model_size());
    } catch (const std::exception&) {
        fault = std::current_exception();
    }
    std::array<double, 3> news{fault ? 1.0 : 0.0, fresh ? 1.0 : 0.0, comm_.is_root() ? static_cast<double>(now) : 0.0};
    comm_.sum(news);
    const auto [faults, new_layouts, root_time] = news;
    if (faults > 0) throw_together(comm_, fault);
    if (new_layouts > 0) plan(fresh ? std::move(*fresh) : HostLayout(cells, domain_.model_size()));
    now = static_cast<Time>(root_time);

    for (Duty& duty : duties_) {
        if (duty.own) duty.columns[*duty.own].read(air, duty.places);
    }
    transfer(comm_, transfers_);
    steer_farms(now);
    transfer(comm_, answers_);
    give_roughness(air);
    drag_waits_ = has_drag_;
    if (warnings_) warnings_->watch(now, states_);
}

}  // namespace twoscale
