#include "plugin/workflow/wakes.hpp"

#include <fmt/core.h>

#include <cstring>

#include "coupler/core/text.hpp"
#include "coupler/parallel/merging.hpp"
#include "plugin/workflow/deficit_map.hpp"
#include "plugin/workflow/ground.hpp"
#include "plugin/workflow/neighbours.hpp"

namespace twoscale {
namespace {

using flow::MeanResponses;

Layout on_plane(const Farm& farm, const Plane& plane, const Grid& grid) {
    const Vec2 middle = middle_of(farm.on_map, grid);
    const double turn = plane.turn_at(middle);
    const Vec2 origin = plane.point_of(middle);
    return farm.local.mapped([&](Vec2 point) { return origin + rotated(point, turn); });
}

Member member_of(const Farm& farm, const Plane& plane, const Grid& grid) {
    return {.site = {on_plane(farm, plane, grid).outline, farm.footprint.layer_height},
            .turn = plane.turn_at(middle_of(farm.on_map, grid)),
            .array_density = farm.array_density()};
}

std::vector<Member> with_turbines(std::vector<Member> members, const std::vector<Turbines>& turbines) {
    for (std::size_t n = 0; n < members.size(); ++n) members[n].turbines = turbines[n].model.get();
    return members;
}

void add_neighbours(const Study& study, const Plane& plane, Results& results, Surroundings& all) {
    const Case& settings = study.settings;
    const std::vector<Farm>& listed = study.neighbours;
    const std::vector<Row>& rows = results.farms.front().rows;
    for (std::size_t n = 0; n < listed.size(); ++n) {
        const Held held = held_by_runs(study, settings.neighbours[n], listed[n], rows, results.warnings);
        const bool outside_loop = results.stage == Stage::Couple && results.twin() && !held.farm_run;
        results.neighbours.push_back({listed[n].name, listed[n].local.turbines.size(),
                                      held.control                      ? "control"
                                      : held.farm_run && results.twin() ? "farm_run"
                                                                        : "none",
                                      !held.control && !outside_loop, listed[n]});
        if (outside_loop) {
            results.warnings.add(
                fmt::format("The farm run does not hold neighbour \"{}\", so `couple`, which must agree with that run, "
                            "leaves its wake out. `twoscale hindcast` adds it.",
                            listed[n].name));
        }
        if (!results.neighbours.back().counted) continue;
        all.neighbours.push_back(listed[n]);
        Member& member = all.members.emplace_back(member_of(listed[n], plane, study.grid));
        member.in_farm_run = held.farm_run;
        member.hub_height = listed[n].local.hub_height();
        if (settings.rotor_inflow()) member.diameter = listed[n].local.diameter();
    }
}

}  // namespace

Surroundings surroundings_of(const Study& study, Results& results) {
    const Case& settings = study.settings;
    const Plane plane = plane_of(study);
    Surroundings all;
    for (std::size_t n = 0; n < results.farms.size(); ++n) {
        const Farm& farm = results.farms[n].farm;
        Member& member = all.members.emplace_back(member_of(farm, plane, study.grid));
        for (int cell = 0; cell < farm.footprint.window.cells(); ++cell)
            member.coriolis += farm.footprint.weight(cell) * farm.footprint.coriolis[cell];
        for (std::size_t part = 0; part < settings.farms.size() && farm.cluster; ++part) {
            if (one_of(settings.farms[part].name, settings.clusters[n - settings.farms.size()].farms))
                member.parts.push_back(part);
        }
        if (farm.cluster) continue;
        all.turbines.push_back(positions_of(on_plane(farm, plane, study.grid)));
    }
    results.neighbours.clear();
    if (!settings.neighbours.empty()) add_neighbours(study, plane, results, all);
    return all;
}

Wakes::Wakes(Communicator& comm, const Surroundings& surroundings, const std::vector<Turbines>& turbines, double gamma)
    : comm_(comm),
      surroundings_(surroundings),
      first_fleet_(turbines.front().layout),
      rated_power_(turbines.front().layout.rated_power()),
      neighbourhood_(with_turbines(surroundings.members, turbines),
                     surroundings.members.size() - surroundings.neighbours.size(), gamma),
      responses_(neighbourhood_.model()) {
    if (comm.size() > 1) share_weights();
}

void Wakes::share_weights() {
    flow::Model& model = neighbourhood_.model();
    std::vector<std::pair<std::size_t, std::size_t>> needed;
    for (std::size_t source = 0; source < model.sites(); ++source) {
        for (std::size_t target = 0; target < model.sites() + flow::Model::headings; ++target) {
            if (target >= model.sites() || target == source || neighbourhood_.reaches(source, target))
                needed.emplace_back(source, target);
        }
    }
    share_results(
        comm_, needed.size(), [&](std::size_t n) { return model.weights(needed[n].first, needed[n].second); },
        [&](std::size_t n, flow::Spectrum weights) {
            model.adopt(needed[n].first, needed[n].second, std::move(weights));
        });
}

void Wakes::compare_with_twin(FarmRows& rows) {
    for (std::size_t time = 0; time < rows.front().size(); ++time) {
        const std::vector<double> zetas = neighbourhood_.twin_zetas(rows, time);
        for (std::size_t farm = 0; farm < rows.size(); ++farm) rows[farm][time].flow.twin_zeta = zetas[farm];
    }
}

std::size_t Wakes::sector_of(const Row& row) {
    return MeanResponses::sector_of(value_or(row.control.direction, 0));
}

void Wakes::solve(Block& block, const std::vector<Calibration>& calibrations) {
    std::vector<double> factors(surroundings_.members.size(), 1);
    for (std::size_t n = 0; n < block.rows.size(); ++n) {
        if (calibrations[n].contains(ZetaSource::Flow)) factors[n] = calibrations[n].at(ZetaSource::Flow).factor;
    }
    FlowSolution solution = neighbourhood_.solve(block.rows, block.stretch.hours, factors, [&](const MemberDrag& one) {
        // A time counts in the turbines' field by the power that a slower wind would cost, and in the map by its wind.
        const Row& first = block.rows.front()[one.time];
        const double hours = block.stretch.hours[one.time];
        const double wind = value_or(first.control.speed, 0);
        const double at_stake =
            std::max((first_fleet_.power(wind) - first_fleet_.power(0.8 * wind)) / rated_power_, 1e-3);
        responses_.add(one.member, sector_of(first), hours * at_stake, one.drag, one.response);
        responses_.add(one.member, MeanResponses::all_winds, hours * one.speed / 10, one.drag, one.response);
    });
    last_losses_ = std::move(solution.losses);
    for (std::size_t farm = 0; farm < block.rows.size(); ++farm) {
        for (std::size_t time = 0; time < block.rows[farm].size(); ++time)
            block.rows[farm][time].flow = solution.states[farm][time];
    }
}

void Wakes::commit() {
    responses_.commit();
    add_each(losses_, std::exchange(last_losses_, {}));
}

void Wakes::discard() {
    responses_.discard();
    last_losses_.clear();
}

void Wakes::share_totals() {
    comm_.sum_counts(responses_.totals());
    sum_on_root(comm_, losses_);
}

void Wakes::gather_totals() {
    share_totals();
    if (comm_.is_root()) return;
    std::fill(responses_.totals().begin(), responses_.totals().end(), 0);
    losses_.clear();
}

std::string Wakes::totals() {
    const auto responses = std::as_bytes(responses_.totals());
    std::string bytes = pack(losses_);
    bytes.resize(bytes.size() + responses.size());
    std::memcpy(&bytes[bytes.size() - responses.size()], responses.data(), responses.size());
    return bytes;
}

void Wakes::restore_totals(const std::string& bytes) {
    const auto responses = std::as_writable_bytes(responses_.totals());
    const std::size_t first = bytes.size() - responses.size();
    unpack(bytes.substr(0, first), losses_);
    std::memcpy(responses.data(), &bytes[first], responses.size());
}

void Wakes::set_takings(Results& results) const {
    const std::size_t members = surroundings_.members.size();
    const std::size_t farms = results.farms.size();
    for (std::size_t n = 0; n < farms && comm_.is_root(); ++n) {
        std::vector<Taking>& takings = results.farms[n].taken_by;
        for (std::size_t source = 0; source < members; ++source) {
            const Farm& farm = source < farms ? results.farms[source].farm : surroundings_.neighbours[source - farms];
            if (neighbourhood_.reaches(source, n))
                takings.push_back({farm.name, losses_[n * members + source].value()});
        }
        std::stable_sort(takings.begin(), takings.end(),
                         [](const Taking& a, const Taking& b) { return a.energy > b.energy; });
    }
}

std::vector<std::vector<TurbineShares::Field>> Wakes::at_turbines() const {
    const std::vector<std::vector<Vec2>>& places = surroundings_.turbines;
    constexpr std::size_t sectors = MeanResponses::sectors;
    // Points within the site need its edge kept sharp, which takes sixteen times the work.
    const int sharp = flow::Resolution{}.strips;
    std::vector fields(places.size(), std::vector<TurbineShares::Field>(sectors));
    share_results(
        comm_, places.size() * sectors,
        [&](std::size_t n) {
            return fields[n / sectors][n % sectors].own =
                       responses_.slowdown(n / sectors, n % sectors, places[n / sectors], sharp);
        },
        [&](std::size_t n, std::vector<double> own) { fields[n / sectors][n % sectors].own = std::move(own); });

    std::vector<std::vector<Sum>> others(places.size() * sectors);
    comm_.deal(surroundings_.members.size() * sectors, [&](std::size_t n) {
        std::vector<std::size_t> reached;
        std::vector<Vec2> points;
        for (std::size_t farm = 0; farm < places.size(); ++farm) {
            if (!neighbourhood_.reaches(n / sectors, farm)) continue;
            reached.push_back(farm);
            points.insert(points.end(), places[farm].begin(), places[farm].end());
        }
        const std::vector<double> slowdown = responses_.slowdown(n / sectors, n % sectors, points, sharp / 4);
        if (slowdown.empty()) return;
        const double* next = slowdown.data();
        for (const std::size_t farm : reached) {
            add_each(others[farm * sectors + n % sectors], std::vector(next, next + places[farm].size()));
            next += places[farm].size();
        }
    });
    for (std::size_t n = 0; n < others.size(); ++n) {
        std::vector<double>& sums = fields[n / sectors][n % sectors].others = sum_on_root(comm_, others[n]);
        share(comm_, sums);
    }
    return fields;
}

std::vector<double> Wakes::deficit(std::vector<Vec2> points) const {
    share(comm_, points);
    std::vector<Sum> sums;
    comm_.deal(surroundings_.members.size(), [&](std::size_t n) {
        if (surroundings_.members[n].parts.empty())
            add_each(sums, responses_.slowdown(n, MeanResponses::all_winds, points));
    });
    return sum_on_root(comm_, sums);
}

}  // namespace twoscale
