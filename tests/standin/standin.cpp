// A stand-in weather model, with a memory of 40 minutes and a nonlinear response. Its friction does not follow the log
// law that the coupler assumes.
//   standin setup FOLDER   writes a control run and its case
//   standin farm           makes a farm run in this folder, from the roughness at $TWOSCALE_ROUGHNESS

#include <cstdlib>

#include "adapters/netcdf/dataset.hpp"
#include "tests/support/synthetic.hpp"

using namespace twoscale;
using twoscale::testing::SyntheticRun;

namespace {

constexpr double sea = 2e-4;

Vec2 free_wind(double t) {
    return rotated({8 + std::sin(t / 9000), 0}, -1.2 - t / 40000);
}  // which turns through north

/// U_F/u*.
double u_plus(double z0) {
    return 10 + 0.75 * std::log1p(25 / z0) / 0.4;
}

}  // namespace

int main(int count, char** arguments) {
    SyntheticRun run;
    std::vector<double> z0(run.frames, sea);
    if (count < 3) {
        Dataset file(std::getenv("TWOSCALE_ROUGHNESS"));
        z0 = file.read(*file.find("FARM_Z0"), {0, 10, 10}, {z0.size(), 1, 1});
    }
    std::vector<double> beta{1};
    for (std::size_t n = 1; n < z0.size(); ++n) {
        double now = beta.back();
        for (int minute = 0; minute < 30; ++minute)
            now += ((1 + 9 * (1 - now * now)) / now - square(now * u_plus(sea) / u_plus(z0[n]))) / (25 * 40);
        beta.push_back(now);
    }
    const auto pick = [](const std::vector<double>& inside, double outside, Vec2 at, double t) {
        return SyntheticRun::in_farm(at) ? inside[std::lround(t / 1800)] : outside;
    };
    run.z0 = [&](Vec2 at, double t) { return pick(z0, sea, at, t); };
    run.wind = [&](Vec2 at, double t) { return pick(beta, 1, at, t) * free_wind(t); };
    run.friction = [&](Vec2 at, double t) { return t == 0 ? 0 : norm(run.wind(at, t)) / u_plus(run.z0(at, t)); };
    run.write(count < 3 ? "wrfout_d01_farm" : std::string(arguments[2]) + "/control/wrfout_d01_control");
    if (count >= 3) run.write_case(arguments[2]);
}
