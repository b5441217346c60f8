#include "plugin/workflow/turbine_models.hpp"

#include "coupler/hindcast/hindcast.hpp"
#include "coupler/internal/mixed_rotors.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {
namespace {

/// By farm and by type: see `wind_ratios`. Collective.
std::vector<std::vector<double>> table_wind_ratios(RowTable& table, const Results& results) {
    std::vector<std::vector<double>> ratios(results.farms.size());
    for (std::size_t n = 0; n < ratios.size(); ++n) {
        const Farm& farm = results.farms[n].farm;
        if (!has_mixed_rotors(farm.local)) continue;
        std::vector<Sum> sums(2 * farm.local.types.size());
        table.for_each([&](std::size_t block) {
            const std::vector<Row> rows = table.read(block, n);
            const std::vector<double> hours = table.stretch(block).hours;
            for (std::size_t type = 0; type < farm.local.types.size(); ++type) {
                for (std::size_t time = 0; time < rows.size(); ++time) {
                    const Vec2 terms =
                        hours[time] * wind_ratio_terms(rows[time], farm.footprint, farm.local.types[type]);
                    sums[2 * type] += terms.x;
                    sums[2 * type + 1] += terms.y;
                }
            }
        });
        const std::vector<double> totals = sum_on_root(table.comm, sums);
        for (std::size_t at = 0; at < totals.size(); at += 2)
            ratios[n].push_back(wind_ratio({totals[at], totals[at + 1]}));
    }
    return ratios;
}

}  // namespace

TurbineModels::TurbineModels(RowTable& table, const Case& settings, const Results& results,
                             const std::vector<Farm>& neighbours)
    : frictions_(collect(results.farms, &FarmResult::cf0)), wind_ratios_(table_wind_ratios(table, results)) {
    share(table.comm, frictions_, wind_ratios_);
    table.comm.together([&] {
        for (std::size_t n = 0; n < results.farms.size(); ++n)
            turbines_.push_back(internal_model_for(results.farms[n].farm, settings, frictions_[n], wind_ratios_[n]));
        for (const Farm& neighbour : neighbours)
            turbines_.push_back(neighbour_model_for(neighbour, settings, frictions_.front()));
    });
    for (std::size_t n = 0; n < turbines_.size(); ++n) {
        if (const auto* own = dynamic_cast<const WakeModel*>(turbines_[n].model.get())) {
            tables_.push_back({*own, 1});
        } else if (n < results.farms.size()) {
            tables_.push_back({WakeModel(results.farms[n].farm.local, frictions_[n]), coarse_directions});
        }
    }
}

std::string TurbineModels::inputs(const Case& settings) const {
    std::string bytes = pack(has_wakes() ? frictions_ : std::vector<double>(), wind_ratios_);
    for (const std::string& file : {settings.internal.table, settings.internal.polar, settings.internal.blade}) {
        if (!file.empty()) bytes += pack(read_bytes(settings.resolve(file), 256 * megabyte));
    }
    return bytes;
}

void TurbineModels::tabulate(const RowTable& table, const std::vector<std::size_t>& blocks) {
    if (table.comm.size() == 1) return;  // each row is then worked out when it is first needed
    std::uint64_t wanted = 0;
    for (const std::size_t block : blocks) wanted |= table.directions(block) & ~tabulated_;
    tabulated_ |= wanted;
    std::vector<std::pair<const WakeModel*, int>> rows;
    for (const Table& one : tables_) {
        for (int direction = 0; direction < WakeModel::directions; direction += one.step) {
            if ((wanted >> static_cast<unsigned>(direction / 10) & 1U) != 0) rows.emplace_back(&one.model, direction);
        }
    }
    share_results(
        table.comm, rows.size(), [&](std::size_t n) { return rows[n].first->tabulate(rows[n].second); },
        [&](std::size_t n, const std::string& bytes) { rows[n].first->adopt(rows[n].second, bytes); });
}

void TurbineModels::correct_inflow(std::size_t farm, std::vector<Row>& rows) const {
    twoscale::correct_inflow(rows, tables_[farm].model, tables_[farm].step);
}

}  // namespace twoscale
