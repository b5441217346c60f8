#pragma once

#include "adapters/results/results.hpp"
#include "coupler/farm/plane.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// The plane on which the study's farms meet in the flow model.
[[nodiscard]] Plane plane_of(const Study& study);

/// A map with no values yet, on the model's cells, that holds the farms, their wakes and the nearer neighbours.
[[nodiscard]] DeficitMap blank_map(const Study& study, const std::vector<Farm>& neighbours);

/// Adds the deficit that the twin's own fields show at some of the rows' times, as far as its output reaches.
/// Collective; the rows and the map are rank 0's.
void draw_twin(Communicator& comm, const Study& study, const std::vector<Row>& rows, DeficitMap& map);

}  // namespace twoscale
