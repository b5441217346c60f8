#include "coupler/hindcast/cut_cells.hpp"

#include <algorithm>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/shapes.hpp"
#include "coupler/flow/model.hpp"

namespace twoscale {
namespace {

/// The cells' shares are rounded to this many steps.
constexpr int steps = 16;

/// For a farm as roughness, ln ζ changes by this much more in WRF than in the flow model. It was fitted on one pair of
/// twins. Drag at rotor height needs no such factor.
constexpr double rough_gain = 1.4;

/// The part of the farm's drag that falls on its own ground: 1 where no cell is cut.
double sharpness(const Footprint& footprint) {
    double sum = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell) sum += footprint.weight(cell) * footprint.share[cell];
    return sum;
}

/// The cells as outlines laid one on another, so that each is covered once for each step of its share. In the grid's
/// indices.
Outline stacked_cells(const Footprint& footprint) {
    const Window& window = footprint.window;
    Outline outline;
    for (int step = 0; step < steps; ++step) {
        Outline runs;
        for (int cell = 0; cell < std::ssize(footprint.mesh.cells); ++cell) {
            if (footprint.share[cell] * steps > step + 0.5) runs.push_back({footprint.mesh.cells[cell].corners});
        }
        for (int j = 0; j < window.ny && footprint.mesh.empty(); ++j) {
            const auto covered = [&](int i) {
                return i < window.nx && footprint.share[j * window.nx + i] * steps > step + 0.5;
            };
            for (int i = 0; i < window.nx; ++i) {
                if (!covered(i)) continue;
                const double west = window.i + i - 0.5;
                while (covered(i + 1)) ++i;
                const double east = window.i + i + 0.5;
                const double south = window.j + j - 0.5;
                runs.push_back({{{west, south}, {east, south}, {east, south + 1}, {west, south + 1}, {west, south}}});
            }
        }
        if (runs.empty()) break;
        for (Polygon& polygon : merged(runs, "the farm's cells")) outline.push_back(std::move(polygon));
    }
    return outline;
}

/// The ratio hardly depends on the air, so the same few figures serve whatever the output holds. The wind veers a
/// little, as real wind does: without that the model makes too much of an edge that it happens to run along.
flow::Profile plain_profile(const Diagnosis& diagnosis, const Footprint& footprint) {
    const RunState& control = diagnosis.control;
    const Conditions& air = control.conditions;
    const double coriolis = footprint.coriolis[footprint.coriolis.size() / 2];
    const double veer = std::copysign(4.0, coriolis);  // degrees
    return {.height = {0.1 * footprint.layer_height, footprint.layer_height},
            .wind = {0.85 * control.speed * downwind(control.direction - veer),
                     1.1 * control.speed * downwind(control.direction + veer)},
            .friction_velocity = std::sqrt(control.tau_w / air.density),
            .boundary_layer_height = air.boundary_layer_height > 0 ? air.boundary_layer_height : footprint.layer_height,
            .heat_flux = air.heat_flux / (air.density * heat_capacity),
            .coriolis = coriolis};
}

}  // namespace

void CutCells::lay_out() {
    const Footprint& footprint = farm_.footprint;
    const Vec2 spacing = footprint.spacing[footprint.spacing.size() / 2];
    const auto in_metres = [&](Vec2 index) {
        return rotated({(index.x - footprint.window.i) * spacing.x, (index.y - footprint.window.j) * spacing.y},
                       footprint.mean_rotation);
    };
    const Outline outline = transformed(farm_.on_grid.outline, in_metres);
    const Outline cells = transformed(stacked_cells(footprint), in_metres);
    layers_ = area_of(cells) / area_of(outline);
    // A farm's slowdown of itself is worked out for ground that is covered once, so each outline is set over a copy.
    const flow::Site true_site{outline, footprint.layer_height};
    const flow::Site grid_site{cells, footprint.layer_height};
    model_.emplace(std::vector{true_site, true_site, grid_site, grid_site});
}

double CutCells::outline_ratio(const Diagnosis& diagnosis, double m) {
    const Footprint& footprint = farm_.footprint;
    const double sharp = sharpness(footprint);
    if (sharp > 0.99 || !known(m)) return 1;
    if (!model_) lay_out();
    const auto zeta = [&](std::size_t site, const flow::Column& column, double cover) {
        const std::size_t copy = site + 1;
        const flow::Slowdown slowed = model_->influence(site, column, {&copy, 1}).on[copy];
        return flow::Influence{{slowed.layer / cover, slowed.surface / cover}}.zeta();
    };
    const auto column = flow::column_of(plain_profile(diagnosis, footprint), footprint.layer_height, m);
    if (!column) return 1;
    // At worst the farm feels only the drag that falls on its own ground.
    const double ratio = std::clamp(value_or(zeta(0, *column, 1) / zeta(2, *column, layers_), 1), sharp, 1.0);
    return std::pow(ratio, footprint.as_roughness() ? rough_gain : 1);
}

}  // namespace twoscale
