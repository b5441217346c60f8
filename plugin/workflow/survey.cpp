#include "plugin/workflow/survey.hpp"

#include "adapters/report/time_lines.hpp"
#include "adapters/windio/resource.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/hindcast/overview.hpp"
#include "coupler/parallel/merging.hpp"
#include "coupler/parallel/selection.hpp"

namespace twoscale {
namespace {

/// The known values of one quantity in one block, and for a climate their hours.
using Values = std::pair<std::vector<double>, std::vector<double>>;

template <class Get>
Values values_of(const std::vector<Row>& rows, bool weighted, Get get) {
    Values values;
    for (const Row& row : rows) {
        const double value = get(row);
        if (!known(value)) continue;
        values.first.push_back(value);
        if (weighted) values.second.push_back(row.hours);
    }
    return values;
}

/// The quantiles of the farms' overviews, each farm's followed by its median turbulence and friction.
class FarmQuantiles {
public:
    FarmQuantiles(const Workspace& workspace, const Results& results, const RowTable& table)
        : shelf_(workspace.shelf("quantiles")), table_(table), climate_(table.climate()) {
        for (std::size_t farm = 0; farm < results.farms.size(); ++farm) {
            for (const OverviewQuantile& one : overview_quantiles())
                wanted_.push_back({one.share, climate_ && one.by_hours});
            wanted_.insert(wanted_.end(), 2, {0.5, climate_});
        }
    }

    void add(const FarmRows& block, const Results& results) {
        std::vector<Values> lists;
        for (std::size_t farm = 0; farm < block.size(); ++farm) {
            for (const OverviewQuantile& one : overview_quantiles())
                lists.push_back(values_of(block[farm], climate_ && one.by_hours, one.of));
            lists.push_back(values_of(block[farm], climate_, [&](const Row& row) {
                return turbulence_intensity(row.control, results.farms[farm].farm.footprint.hub_height);
            }));
            lists.push_back(values_of(block[farm], climate_,
                                      [&](const Row& row) { return counted_friction(row, table_.start()); }));
        }
        spots_.push_back(shelf_.put(pack(lists)));
    }

    /// Collective.
    void fill(Communicator& comm, Results& results) {
        comm.together([&] { shelf_.close(); });
        std::vector<Values> lists;
        const std::vector<double> found = select_quantiles(comm, wanted_, [&](const ValueSink& take) {
            for (const Spot spot : spots_) {
                unpack(shelf_.get(spot), lists);
                for (std::size_t n = 0; n < lists.size(); ++n) take(n, lists[n].first, lists[n].second);
            }
        });
        auto next = found.begin();
        for (FarmResult& result : results.farms) {
            for (const OverviewQuantile& one : overview_quantiles()) result.overview.*one.member = *next++;
            result.turbulence = *next++;
            result.cf0 = typical_friction(*next++, table_.times());
        }
    }

private:
    Shelf shelf_;
    const RowTable& table_;
    bool climate_;
    std::vector<WantedQuantile> wanted_;
    std::vector<Spot> spots_;
};

}  // namespace

void survey(const Workspace& workspace, RowTable& table, Results& results, const BlockVisitor& also) {
    const std::size_t farms = results.farms.size();
    const bool plotted_whole = table.times() <= most_plotted;
    bool twin = results.twin();
    share(table.comm, twin);
    std::vector<OverviewSums> sums(farms);
    std::vector<LineSums> lines(plotted_whole ? 0 : farms);
    FarmQuantiles quantiles(workspace, results, table);
    table.for_each([&](std::size_t number) {
        const Block block = table.read(number);
        quantiles.add(block.rows, results);
        for (std::size_t farm = 0; farm < farms; ++farm) {
            const std::vector<Row>& rows = block.rows[farm];
            for (std::size_t n = 0; n < rows.size(); ++n) {
                sums[farm].add(rows[n], block.stretch.hours[n]);
                if (!plotted_whole) lines[farm].add(rows[n], block.stretch.spans[n], twin);
            }
        }
        also(block);
    });
    quantiles.fill(table.comm, results);
    for (std::size_t farm = 0; farm < farms; ++farm) {
        merge_on_root(table.comm, sums[farm]);
        sums[farm].fill(results.farms[farm].overview);
        if (plotted_whole) continue;
        merge_on_root(table.comm, lines[farm]);
        results.farms[farm].means = table.axis();
        results.farms[farm].means.lines = lines[farm].means();
    }
}

void fit_twins(RowTable& table, Results& results, bool models) {
    const auto fits = share_tasks(table.comm, results.farms.size(), [&](std::size_t farm) {
        TwinFit fit(models ? &results.farms[farm].farm.footprint : nullptr);
        for (const std::size_t block : table.twin_blocks()) {
            for (const Row& row : table.read(block, farm)) fit.add(row);
        }
        return std::pair(fit.zeta(), fit.calibration());
    });
    for (const auto& [farm, fit] : fits) {
        set_zeta(results.farms[farm].overview, fit.first);
        results.farms[farm].fitted = fit.second;
    }
}

}  // namespace twoscale
