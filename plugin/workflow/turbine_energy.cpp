#include "plugin/workflow/turbine_energy.hpp"

#include "coupler/hindcast/tally.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {

TurbineEnergies::TurbineEnergies(const Case& settings, const std::vector<Turbines>& turbines,
                                 const std::vector<double>& frictions) {
    for (std::size_t farm = 0; farm < settings.farms.size(); ++farm) {
        shares_.emplace_back(turbines[farm].layout, value_or(settings.internal.cf0, frictions[farm]),
                             settings.internal.direction_spread);
    }
}

void TurbineEnergies::add(const Block& block, bool by_sector) {
    for (std::size_t farm = 0; farm < shares_.size(); ++farm) {
        for (std::size_t time = 0; time < block.stretch.hours.size(); ++time) {
            const Row& row = block.rows[farm][time];
            const Coupled& coupled = row.coupled;
            if (!has_energy(row)) continue;
            const double standard = density_corrected(1, row.control.conditions.density);
            shares_[farm].add({.hours = block.stretch.hours[time],
                               .direction = value_or(row.control.direction, 0),
                               .undisturbed = standard * row.rotor_ratio * std::max(row.control.speed, 0.0),
                               .free_stream = standard * coupled.free_stream,
                               .own_slowdown = 1 - coupled.beta - row.flow.shade,
                               .power = coupled.power,
                               .power_alone = coupled.power_alone,
                               .field = by_sector ? Wakes::sector_of(block.rows.front()[time]) : 0});
        }
    }
}

void TurbineEnergies::finish(Communicator& comm, const Wakes* wakes, Results& results) {
    auto fields = wakes != nullptr ? wakes->at_turbines() : std::vector<std::vector<TurbineShares::Field>>();
    fields.resize(shares_.size());
    for (TurbineShares& shares : shares_) {
        merge_on_root(comm, shares, shares);
        share(comm, shares);
    }
    // A task is of adjoining parts of the compass, which have work in common: about a farm, or less if ranks are many.
    constexpr std::size_t parts = TurbineShares::parts;
    const std::size_t all = shares_.size() * parts;
    const std::size_t tasks = comm.size() * std::max<std::size_t>(shares_.size() / comm.size(), 1);
    std::map<std::size_t, std::vector<TurbineShares::Energies>> found;  // by the first part's number among all
    comm.deal(tasks, [&](std::size_t task) {
        const std::size_t end = all * (task + 1) / tasks;
        for (std::size_t first = all * task / tasks; first < end; first += found[first].size()) {
            const std::size_t farm = first / parts;
            found[first] = shares_[farm].energies(fields[farm], static_cast<int>(first % parts),
                                                  static_cast<int>(std::min(end - farm * parts, parts)));
        }
    });
    merge_on_root(comm, found);
    std::vector<TurbineShares::Energies> sums(shares_.size());
    for (const auto& [first, some] : found) {
        for (const TurbineShares::Energies& part : some) sums[first / parts] += part;
    }
    for (std::size_t farm = 0; farm < sums.size() && comm.is_root(); ++farm) {
        FarmResult& result = results.farms[farm];
        const TurbineShares::Energies& sum = sums[farm];
        result.turbines.clear();
        for (std::size_t n = 0; n < sum.net.size(); ++n)
            result.turbines.push_back(
                {sum.gross[n], sum.net[n], known(result.energy.total.alone) ? sum.alone[n] : missing});
    }
}

}  // namespace twoscale
