#include "coupler/hindcast/turbine_energy.hpp"

#include "coupler/parallel/blocks.hpp"

namespace twoscale {

TurbineEnergies::TurbineEnergies(const Hindcast& hindcast, std::size_t farms, const std::vector<TypicalAir>& typical,
                                 const InternalParameters& internal)
    : hindcast_(hindcast) {
    for (std::size_t farm = 0; farm < farms; ++farm)
        shares_.emplace_back(hindcast.turbines(farm).layout, value_or(internal.cf0, typical[farm].cf0),
                             internal.direction_spread);
}

TurbineEnergies::Moments TurbineEnergies::moments_of(const Block<Diagnosis>& diagnoses,
                                                     const Block<Solution>& solutions) const {
    Moments moments(shares_.size());
    for (std::size_t farm = 0; farm < moments.size(); ++farm) {
        for (std::size_t time = 0; time < solutions[farm].size(); ++time) {
            const Diagnosis& diagnosis = diagnoses[farm][time];
            const Solution& solution = solutions[farm][time];
            if (!solution.has_energy()) continue;
            const double standard = density_corrected(1, diagnosis.control.conditions.density);
            moments[farm].push_back(
                {.hours = diagnosis.hours,
                 .direction = value_or(diagnosis.control.direction, 0),
                 .undisturbed = standard * diagnosis.rotor_ratio * std::max(diagnosis.control.speed, 0.0),
                 .free_stream = standard * solution.free_stream,
                 .own_slowdown = 1 - solution.beta - solution.flow.wake_deficit,
                 .power = solution.power,
                 .power_alone = solution.power_alone,
                 .field = hindcast_.wakes() != nullptr ? FarmWakes::sector_of(diagnoses, time) : 0});
        }
    }
    return moments;
}

void TurbineEnergies::add(const Moments& moments) {
    for (std::size_t farm = 0; farm < moments.size(); ++farm) {
        for (const TurbineShares::Moment& moment : moments[farm]) shares_[farm].add(moment);
    }
}

std::vector<std::vector<TurbineEnergy>> TurbineEnergies::share_out(Communicator& comm, const WakeSums& wakes) {
    std::vector<std::vector<TurbineShares::Field>> fields(shares_.size());
    if (hindcast_.wakes() != nullptr) fields = hindcast_.wakes()->at_turbines(comm, wakes);
    for (TurbineShares& shares : shares_) share(comm, shares);
    // Each rank takes adjoining parts of the compass, since those have work in common.
    constexpr std::size_t parts = TurbineShares::parts;
    const std::size_t all = shares_.size() * parts;
    const std::size_t ranks = comm.size();
    std::vector<TurbineShares::Energies> sums(shares_.size());
    std::size_t added = 0;
    for_each_block(
        comm, ranks,
        [&](std::size_t rank) {
            std::vector<TurbineShares::Energies> found;
            const std::size_t begin = all * rank / ranks;
            const std::size_t end = all * (rank + 1) / ranks;
            for (std::size_t first = begin; first < end; first = begin + found.size()) {
                const std::size_t farm = first / parts;
                append(found, shares_[farm].energies(fields[farm], static_cast<int>(first % parts),
                                                     static_cast<int>(std::min(end - farm * parts, parts))));
            }
            return found;
        },
        [&](const std::vector<TurbineShares::Energies>& found) {
            for (const TurbineShares::Energies& part : found) sums[added++ / parts] += part;
        });
    share(comm, sums);
    std::vector<std::vector<TurbineEnergy>> energies(sums.size());
    for (std::size_t farm = 0; farm < sums.size(); ++farm) {
        for (std::size_t n = 0; n < sums[farm].net.size(); ++n)
            energies[farm].push_back({sums[farm].gross[n], sums[farm].net[n], sums[farm].alone[n]});
    }
    return energies;
}

}  // namespace twoscale
