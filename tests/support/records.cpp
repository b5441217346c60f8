#include "tests/support/records.hpp"

#include "config/case.hpp"
#include "coupler/budget/output_times.hpp"

namespace twoscale::testing {

std::vector<Diagnosis> with_hours(std::vector<Diagnosis> diagnoses) {
    const std::vector<double> hours = hours_of(times_of(diagnoses));
    for (std::size_t n = 0; n < hours.size(); ++n) diagnoses[n].hours = hours[n];
    return diagnoses;
}

std::vector<Diagnosis> diagnoses_of(const std::vector<SolvedTime>& record) {
    std::vector<Diagnosis> diagnoses(record.size());
    std::transform(record.begin(), record.end(), diagnoses.begin(), std::mem_fn(&SolvedTime::diagnosis));
    return with_hours(diagnoses);
}

EnergyAccount account_energy(const std::vector<SolvedTime>& record) {
    const std::vector<Diagnosis> diagnoses = diagnoses_of(record);
    EnergyTally tally;
    for (std::size_t n = 0; n < record.size(); ++n) tally.add(diagnoses[n], record[n].solution);
    return tally.account();
}

ListedWeather::ListedWeather(Block<Diagnosis> diagnoses)
    : diagnoses_(std::move(diagnoses)), times_(times_of(diagnoses_.front())), hours_(hours_of(times_)) {
    for (std::vector<Diagnosis>& farm : diagnoses_) farm = with_hours(std::move(farm));
}

Block<Diagnosis> ListedWeather::read(std::size_t block) const {
    const auto [first, end] = range_of(block);
    Block<Diagnosis> part;
    for (const std::vector<Diagnosis>& farm : diagnoses_) part.emplace_back(&farm[first], farm.data() + end);
    return part;
}

HindcastOptions options_with(std::string_view internal, ZetaSource zeta) {
    HindcastOptions options{{InternalSpec()}, {zeta}};
    options.internal.model = internal_model_named(internal);
    return options;
}

}  // namespace twoscale::testing
