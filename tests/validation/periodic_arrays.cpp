#include <fmt/format.h>

#include <Eigen/Core>
#include <Eigen/LU>

#include "coupler/core/numerics.hpp"
#include "tests/support/published.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

/// Least squares by Gauss and Newton in the constants' logarithms, on all simulations but one. A step that does not
/// help is halved, since growth and width can nearly stand in for each other.
WakeConstants fit(const std::vector<Simulation>& simulations, const Simulation* left_out, WakeConstants constants,
                  int passes) {
    constexpr std::array members{&WakeConstants::growth, &WakeConstants::width, &WakeConstants::gradient,
                                 &WakeConstants::memory};
    const auto moved = [&](const Eigen::Vector4d& step) {
        WakeConstants other = constants;
        for (int n = 0; n < 4; ++n) other.*members.at(n) *= std::exp(step[n]);
        return other;
    };
    const auto errors = [&](const WakeConstants& tried) {
        const auto all = collect(simulations, [&](const Simulation& one) {
            return &one == left_out ? 0 : one.modelled(tried) - one.ct_star;
        });
        return Eigen::VectorXd(Eigen::VectorXd::Map(all.data(), static_cast<Eigen::Index>(all.size())));
    };
    for (int pass = 0; pass < passes; ++pass) {
        const Eigen::VectorXd now = errors(constants);
        Eigen::MatrixX4d slopes(now.size(), 4);
        for (int n = 0; n < 4; ++n)
            slopes.col(n) =
                (errors(moved(0.01 * Eigen::Vector4d::Unit(n))) - errors(moved(-0.01 * Eigen::Vector4d::Unit(n)))) /
                0.02;
        Eigen::Vector4d step = -Eigen::Matrix4d(slopes.transpose() * slopes).inverse() * (slopes.transpose() * now);
        for (int halvings = 0; halvings < 8 && errors(moved(step)).norm() > now.norm(); ++halvings) step /= 2;
        constants = moved(step);
    }
    return constants;
}

}  // namespace

void add_periodic_arrays(const std::string& data, Page& page) {
    const auto simulations = periodic_simulations(data);
    const auto errors = [&](const std::function<double(const Simulation&)>& model) {
        return collect(simulations, [&](const Simulation& one) { return std::abs(model(one) - one.ct_star) / 0.75; });
    };
    const WakeConstants best = fit(simulations, nullptr, {}, 6);
    const auto held_out = errors([&](const Simulation& one) { return one.modelled(fit(simulations, &one, best, 2)); });
    page.table("50 large-eddy simulations of periodic arrays");
    page.row({"Mean error of C_T* over 0.75: actuator disc", "5.26%",
              mean_and_worst(errors([](const Simulation&) { return 0.75; }), 2)});
    page.row({"Wake model, leave-one-out", "4.60% (worst 9.3%)", mean_and_worst(held_out, 2)});
    page.row({"Wake model, with the constants that it ships with", "",
              mean_and_worst(errors([](const Simulation& one) { return one.modelled(); }), 2)});
    page.row({"Its constants fitted to all 50: growth, width, gradient, memory", "",
              fmt::format("{:.2f}, {:.2f}, {:.2f}, {:.0f}", best.growth, best.width, best.gradient, best.memory)});
    page.row({"Gaussian processes, leave-one-out", "1.02%, 0.82%", ""});
    page.row({"Mean error of β, given C_T*", "0.75%†", fmt::format("{:.2f}%", 100 * periodic_beta_error(simulations))});
    page.text +=
        "\nThis is the wake model of `twoscale solve --internal wake`. No hindcast uses it.\n"
        "It does not reach the statistical fits, and what is left of its error rises with the wind's angle to the "
        "array's axis.\n"
        "Its form was chosen with these same simulations in view, which leave-one-out does not correct for.\n";
    Series dots{"error", Mark::Dots, {}};
    for (const Simulation& one : simulations)
        dots.points.push_back({one.array.direction, 100 * (one.modelled() - one.ct_star) / 0.75});
    page.plot("5-wake-error", {"Error of the wake model on the 50 simulations",
                               "wind's angle to the array's x axis (°)",
                               "error of C_T* (% of 0.75)",
                               {dots}});
}

}  // namespace twoscale::testing
