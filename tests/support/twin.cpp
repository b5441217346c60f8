#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

constexpr double cf0 = 0.002;

struct Hour {
    double speed;
    double direction;
    double beta;
    double zeta;

    explicit Hour(double seconds)
        : speed(6.1 + 0.62 * seconds / 3600),
          direction(std::fmod(300 + 11 * seconds / 3600, 360)),
          beta(0.92 - 0.003 * seconds / 3600),
          zeta(20 + seconds / 3600) {}

    [[nodiscard]] double m() const { return 1 + zeta * (1 - beta); }
    [[nodiscard]] Vec2 wind() const {
        return -speed * Vec2{std::sin(direction * degree), std::cos(direction * degree)};
    }
    [[nodiscard]] double friction() const { return speed * std::sqrt(cf0 / 2); }
};

}  // namespace

SyntheticRun veering_run() {
    SyntheticRun run;
    run.start = 1706724000;
    run.frames = 13;
    run.step = 3600;
    run.wind = [](Vec2, double t) { return Hour(t).wind(); };
    run.friction = [](Vec2, double t) { return Hour(t).friction(); };
    return run;
}

void write_twin(const Scratch& scratch) {
    SyntheticRun run = veering_run();
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    run.wind = [](Vec2 at, double t) { return (SyntheticRun::in_farm(at) ? Hour(t).beta : 1) * Hour(t).wind(); };
    run.friction = [](Vec2 at, double t) {
        return std::sqrt(SyntheticRun::in_farm(at) ? Hour(t).m() : 1) * Hour(t).friction();
    };
    run.z0 = [](Vec2 at, double) { return SyntheticRun::in_farm(at) ? 0.2 : 2e-4; };
    run.write(scratch / "farm/wrfout_d01_a");
    scratch.write("case.yaml", "farm_run: farm/wrfout_d01_*\n" + scratch.read("case.yaml"));
}

Columns twin_by_hand() {
    Columns columns;
    for (int n = 0; n < 13; ++n) {
        const Hour hour(3600.0 * n);
        for (const auto& [name, value] : {std::pair{"U_F0", hour.speed},
                                          {"direction0", hour.direction},
                                          {"density", 1.225},
                                          {"C_f0", cf0},
                                          {"beta", hour.beta},
                                          {"M", hour.m()},
                                          {"zeta", hour.zeta}})
            columns[name].push_back(value);
    }
    return columns;
}

}  // namespace twoscale::testing
