#include "plugin/workflow/solving.hpp"

#include <fmt/core.h>

#include "coupler/core/steady.hpp"
#include "coupler/hindcast/cut_cells.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/hindcast/tally.hpp"
#include "coupler/parallel/merging.hpp"
#include "plugin/workflow/caveats.hpp"
#include "plugin/workflow/deficit_map.hpp"
#include "plugin/workflow/progress.hpp"
#include "plugin/workflow/solution_cache.hpp"
#include "plugin/workflow/survey.hpp"
#include "plugin/workflow/turbine_energy.hpp"
#include "plugin/workflow/turbine_models.hpp"
#include "plugin/workflow/zeta_choice.hpp"

namespace twoscale {
namespace {

/// The steps of a hindcast, in their order. Each is collective.
class Solver {
public:
    Solver(const Workspace& workspace, RowTable& table, const Study& study, Results& results)
        : workspace_(workspace),
          comm_(table.comm),
          table_(table),
          study_(study),
          settings_(study.settings),
          results_(results) {
        comm_.on_root([&] {
            preferred_ = choice_.emplace(settings_, results.warnings).preferred();
            for (FarmResult& result : results.farms) result.taken_by.clear();
            if (preferred_ == ZetaSource::Flow) surroundings_ = surroundings_of(study, results);
        });
        share(comm_, preferred_, surroundings_);
        models_.emplace(table, settings_, results, surroundings_.neighbours);
        if (preferred_ == ZetaSource::Flow)
            wakes_.emplace(comm_, surroundings_, models_->all(), settings_.internal.gamma);
    }

    void calibrate();
    void solve(const SolveOptions& options);
    void account();
    void draw();

private:
    void solve_block(std::size_t number, Block& block);
    /// Solves the blocks that `found` has no solution for. The last block's totals are left to be committed.
    void solve_blocks(const std::vector<Spot>& found, bool outdated, ProgressMeter& meter);

    const Workspace& workspace_;
    Communicator& comm_;
    RowTable& table_;
    const Study& study_;
    const Case& settings_;
    Results& results_;
    std::optional<ZetaChoice> choice_;  ///< on rank 0
    ZetaSource preferred_ = ZetaSource::None;
    Surroundings surroundings_;
    std::optional<TurbineModels> models_;
    std::optional<Wakes> wakes_;
    std::vector<Calibration> calibrations_;
    std::vector<char> borrowed_;  ///< whether each was fitted on another farm
};

void Solver::calibrate() {
    std::vector<CutCells> cut_cells;
    cut_cells.reserve(results_.farms.size());
    for (const FarmResult& result : results_.farms) cut_cells.emplace_back(result.farm);
    const std::vector<std::size_t> twin = table_.twin_blocks();
    models_->tabulate(table_, twin);
    table_.for_each(twin, [&](std::size_t number) {
        Block block = table_.read(number);
        for (std::size_t farm = 0; farm < block.rows.size(); ++farm) {
            for (Row& row : block.rows[farm]) {
                row.outline_ratio = cut_cells[farm].outline_ratio(row);
                row.flow.twin_zeta = missing;
            }
        }
        if (wakes_) wakes_->compare_with_twin(block.rows);
        table_.store(number, block);
    });
    fit_twins(table_, results_, true);
    comm_.on_root([&] {
        for (FarmResult& result : results_.farms) {
            for (auto& [model, fit] : result.fitted)
                fit.shaded = model != ZetaSource::Flow && settings_.has_other_farms();
            calibrations_.push_back(choice_->calibration_of(result, results_.warnings));
            borrowed_.push_back(choice_->borrowed(result.farm) ? 1 : 0);
        }
    });
    share(comm_, calibrations_, borrowed_);
}

void Solver::solve_block(std::size_t number, Block& block) {
    if (wakes_) wakes_->solve(block, calibrations_);
    for (std::size_t n = 0; n < block.rows.size(); ++n) {
        const Turbines& turbines = models_->all()[n];
        hindcast(block.rows[n], results_.farms[n].farm, *turbines.model,
                 {settings_.internal.gamma, preferred_, settings_.extractability.zeta, calibrations_[n],
                  &turbines.layout, borrowed_[n] != 0, settings_.farms.size() > 1});
        models_->correct_inflow(n, block.rows[n]);
    }
    table_.store_solution(number, block.rows);
}

void Solver::solve_blocks(const std::vector<Spot>& found, bool outdated, ProgressMeter& meter) {
    std::vector<std::size_t> kept;
    std::vector<std::size_t> fresh;
    for (std::size_t number = 0; number < found.size(); ++number)
        (found[number] == Spot() ? fresh : kept).push_back(number);
    models_->tabulate(table_, fresh);
    table_.for_each(kept, [&](std::size_t number) {
        if (table_.adopt_solution(number, found[number])) return;
        Block block = table_.read(number);
        solve_block(number, block);
        if (wakes_) wakes_->discard();  // the totals that were kept hold it already
    });
    if (!models_->has_wakes()) {
        models_->tabulate(table_, kept);
        table_.for_each(kept, [&](std::size_t number) {
            Block block = table_.read(number);
            for (std::size_t farm = 0; farm < block.rows.size(); ++farm)
                models_->correct_inflow(farm, block.rows[farm]);
            table_.store_solution(number, block.rows);
        });
    }
    table_.for_each(fresh, [&](std::size_t number) {
        Block block = table_.read(number);
        solve_block(number, block);
        if (wakes_ && number != fresh.back()) wakes_->commit();
        const auto done = std::upper_bound(fresh.begin(), fresh.end(), number) - fresh.begin();
        meter.update(static_cast<double>(done) / static_cast<double>(fresh.size()));
    });
    std::size_t solved = 0;
    for (const std::size_t number : fresh) solved += table_.first_time(number + 1) - table_.first_time(number);
    meter.finish(fmt::format(
        "{} time(s) solved, {} from the cache{}", solved, table_.times() - solved,
        outdated ? ", since the case, the calibration, an earlier time or a typical value has changed" : ""));
}

void Solver::solve(const SolveOptions& options) {
    const bool long_record = table_.times() > short_record;
    ProgressMeter meter("Solving", comm_.is_root() && !options.quiet && long_record);
    if (options.cached && long_record && !table_.climate()) {
        std::string setup;
        comm_.on_root([&] {
            setup = pack(study_.farms, surroundings_, models_->inputs(settings_), preferred_, calibrations_, borrowed_);
        });
        SolutionCache cache(workspace_, table_, settings_, setup);
        if (const std::string totals = cache.take_totals(); wakes_ && !totals.empty()) wakes_->restore_totals(totals);
        solve_blocks(cache.found(), cache.outdated(), meter);
        if (wakes_) wakes_->gather_totals();
        comm_.on_root([&] { cache.save(table_, wakes_ ? wakes_->totals() : ""); });
    } else {
        solve_blocks(std::vector<Spot>(table_.blocks()), false, meter);
    }
    if (!wakes_) return;
    wakes_->commit();
    wakes_->share_totals();
    wakes_->set_takings(results_);
}

void Solver::account() {
    const std::size_t farms = results_.farms.size();
    std::vector<EnergyTally> tallies(farms);
    std::vector<Concerns> concerns(farms);
    TurbineEnergies turbines(settings_, models_->all(), models_->frictions());
    survey(workspace_, table_, results_, [&](const Block& block) {
        for (std::size_t farm = 0; farm < farms; ++farm) {
            for (std::size_t n = 0; n < block.stretch.hours.size(); ++n) {
                const Row& row = block.rows[farm][n];
                tallies[farm].add(row, block.stretch.hours[n]);
                concerns[farm].add(row, block.stretch.hours[n], results_.farms[farm].farm.footprint,
                                   calibrations_[farm], settings_);
            }
        }
        turbines.add(block, wakes_.has_value());
    });
    for (std::size_t farm = 0; farm < farms; ++farm) {
        merge_on_root(comm_, tallies[farm]);
        merge_on_root(comm_, concerns[farm]);
    }
    comm_.on_root([&] {
        for (std::size_t farm = 0; farm < farms; ++farm) {
            FarmResult& result = results_.farms[farm];
            result.energy = tallies[farm].account();
            concerns[farm].warn_of_hindcast(result, settings_, results_.warnings);
            if (wakes_) concerns[farm].warn_of_flow(result, settings_, results_.warnings);
        }
    });
    turbines.finish(comm_, wakes_ ? &*wakes_ : nullptr, results_);
}

void Solver::draw() {
    bool twin = results_.twin();
    share(comm_, twin);
    if (!wakes_ && !twin) return;
    DeficitMap& map = results_.map;
    std::vector<Vec2> points;
    comm_.on_root([&] {
        map = blank_map(study_, surroundings_.neighbours);
        const Plane plane = plane_of(study_);
        for (int cell = 0; cell < map.nx * map.ny; ++cell)
            points.push_back(plane.point_at(study_.grid, map.index(cell)));
    });
    if (wakes_) map.model = wakes_->deficit(std::move(points));
    if (twin) draw_twin(comm_, study_, results_.farms.front().rows, map);
}

}  // namespace

void solve_table(const Workspace& workspace, RowTable& table, const Study& study, Results& results,
                 const SolveOptions& options) {
    Solver solver(workspace, table, study, results);
    solver.calibrate();
    solver.solve(options);
    solver.account();
    solver.draw();
}

}  // namespace twoscale
