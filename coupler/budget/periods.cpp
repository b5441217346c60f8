#include "coupler/budget/periods.hpp"

#include <set>

namespace twoscale {

void join_analyses(std::vector<OutputTime>& outputs) {
    std::set<Time> forecasts;
    for (const OutputTime& output : outputs) {
        if (output.start != output.time) forecasts.insert(output.start);
    }
    for (OutputTime& output : outputs) {
        if (!forecasts.contains(output.start)) output.start = outputs.front().time;
    }
}

void join_equal_leads(std::vector<OutputTime>& outputs, Time spin_up) {
    const Time start = outputs.front().start;
    const Time lead = outputs.front().time - start;
    const auto same_lead = [&](const OutputTime& output) { return output.time - output.start == lead; };
    if (lead < spin_up || !std::all_of(outputs.begin(), outputs.end(), same_lead)) return;
    for (OutputTime& output : outputs) output.start = start;
}

}  // namespace twoscale
