#pragma once

#include "coupler/flow/model.hpp"
#include "coupler/hindcast/solution.hpp"

namespace twoscale {

/// A cell that the boundary cuts spreads its part of the drag over all its ground, and lends the farm's mean the wind
/// outside. So a twin slows the farm too little, and its ζ is too high.
class CutCells {
public:
    /// The farm must outlive the object.
    explicit CutCells(const Farm& farm) : farm_(farm) {}

    /// The flow model's ζ for the true outline over that for the cells; `m` is the farm's M, and if it is missing the
    /// ratio is 1.
    [[nodiscard]] double outline_ratio(const Diagnosis& diagnosis, double m);

private:
    void lay_out();

    const Farm& farm_;
    std::optional<flow::Model> model_;
    double layers_ = 1;  ///< how many times the cells' outlines cover the farm's area
};

}  // namespace twoscale
