#include "tests/support/regimes.hpp"

#include <fmt/format.h>

#include "coupler/coupling/steering.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_cases.hpp"

namespace twoscale::testing {
namespace {

/// A twin, of which only the control run and a table are at hand.
struct Regime {
    Regime(const std::string& its_folder, const std::string& its_farm)
        : folder(its_folder),
          farm(its_farm),
          stem(data_folder() + "/wrf/regimes/" + folder + "/" + farm),
          control(stem) {
        RegimeControl twin = control;
        const Sheet sheet(stem + "_twin.csv");
        double power = 0;
        double no_blockage = 0;
        for (std::size_t n = 0; n < sheet.rows(); ++n) {
            Diagnosis& hour = twin.diagnoses[0].at(n);
            EXPECT_EQ(iso_time(hour.time()), sheet.text("time")[n]);
            if (hour.flag == Flag::SpinUp) continue;
            hour.twin = TwinState{{}, sheet["beta"][n], sheet["M"][n], missing, sheet["zeta"][n]};
            power += sheet["power"][n];
            no_blockage += sheet["power_no_blockage"][n];
        }
        loss = 1 - power / no_blockage;
        MemoryWriter record;
        fitted = twin.hindcast(ZetaSource::Flow, record).farms[0].fitted;
    }

    std::string folder;
    std::string farm;
    std::string stem;
    RegimeControl control;
    double loss = missing;
    Calibration fitted;
};

}  // namespace

TEST(Regimes, ACalibrationFromOtherWeatherCoversTheTwinsLoss) {
    SKIP_WITHOUT_DATA();
    const std::vector<Regime> regimes{{"japan", "square"},
                                      {"neutral_mynn", "square"},
                                      {"neutral_mynn", "east"},
                                      {"stable_mynn", "square"},
                                      {"stable_mynn", "strip"}};
    for (const Regime& regime : regimes) {
        for (const Regime& source : regimes) {
            if (source.folder == regime.folder) continue;
            for (const ZetaSource model : TwinFit::models) {
                MemoryWriter record;
                const Energy energy =
                    regime.control.hindcast(model, record, {{source.fitted, source.farm != regime.farm}})
                        .farms[0]
                        .energy.total;
                EXPECT_TRUE(energy.share_low() < regime.loss && regime.loss < energy.share_high())
                    << fmt::format("{} from {}/{} on {}/{}: {:.3f} to {:.3f} against {:.3f}",
                                   source_name(record.solutions()[0].back()), source.folder, source.farm, regime.folder,
                                   regime.farm, energy.share_low(), energy.share_high(), regime.loss);
            }
        }
    }
}

TEST(Regimes, AnUpwindFarmTakesTheWindThatTwinsWithAndWithoutItShow) {
    SKIP_WITHOUT_DATA();
    const std::string stem = data_folder() + "/wrf/regimes/neutral_mynn/west+east";
    const RegimeControl control(stem);
    const Block<Diagnosis> twin = with_twin(control.diagnoses, control.set, Sheet(stem + "_twin.csv"));
    const auto last_farm = [](const Block<Diagnosis>& diagnoses, const FarmSet& set) {
        Communicator comm;
        MemoryWriter unused;
        return run_hindcast(comm, ListedWeather(diagnoses), set, options_with("wake"), unused).farms.back();
    };
    const Farm& west = control.set.farms[0];
    const Farm& east = control.set.farms[1];
    // Below the rated speed, the power goes with the cube of the wind.
    const Sheet without(data_folder() + "/wrf/regimes/neutral_mynn/east_twin.csv");
    const Block<Diagnosis> lone = with_twin({control.diagnoses[1]}, {true, {east}}, without);
    const auto wind_of = [](const Diagnosis& one) { return one.flag == Flag::SpinUp ? missing : one.farm_run().beta; };
    const double left = mean(collect(twin[1], wind_of)) / mean(collect(lone[0], wind_of));
    const double alone = last_farm(lone, {true, {east}}).energy.total.net;
    for (const FarmResult& named :
         {last_farm({twin[1]}, {true, {east}, {{west, true}}}), last_farm(twin, control.set)}) {
        const Energy& energy = named.energy.total;
        EXPECT_NEAR(std::cbrt(energy.net / alone), left, 0.005);
        EXPECT_GT(energy.neighbour_loss(), 0.15 * energy.alone);
        EXPECT_NEAR(named.taken_by.at(0).energy / energy.neighbour_loss(), 1, 1e-6);
    }
    EXPECT_NEAR(std::cbrt(last_farm({twin[1]}, {true, {east}}).energy.total.net / alone), left, 0.005) << "not named";
    const Energy untwinned = last_farm(control.diagnoses, control.set).energy.total;
    EXPECT_NEAR(std::cbrt(untwinned.net / untwinned.alone), left, 0.01) << "from the control alone";
}

TEST(Regimes, TheWakeOfAFarmThatTheCaseDoesNotNameSlowsEveryTurbine) {
    SKIP_WITHOUT_DATA();
    const std::string stem = data_folder() + "/wrf/regimes/neutral_mynn/east";
    const RegimeControl control(stem);
    const Block<Diagnosis> whole = with_twin(control.diagnoses, control.set, Sheet(stem + "_twin.csv"));
    struct Found {
        double first_row;
        Flag flag;
        double factor;
    };
    // A wake leaves a share of the wind, in a run that holds a share of the farm's thrust.
    const auto found = [&](double left, double held) {
        Block<Diagnosis> twin = whole;
        for (Diagnosis& one : twin[0]) {
            if (!one.twin) continue;
            TwinState& run = *one.twin;
            run.beta = left * std::lerp(1, run.beta, held);
            run.m = square(left) * run.m * held + (1 - held) * square(run.beta);
            run.zeta = (run.m - 1) / (1 - run.beta);
        }
        Communicator comm;
        MemoryWriter record;
        HindcastOptions options = options_with("wake");
        options.turbine_values = true;
        const Analysis analysis = run_hindcast(comm, ListedWeather(twin), control.set, options, record);
        const Solution& last = record.solutions()[0].back();
        return Found{quantile(collect(last.turbines, [](TurbineValues one) { return double{one.inflow}; }), 1),
                     last.flag, analysis.farms[0].fitted.at(ZetaSource::Flow).factor};
    };
    const Found free = found(1, 1);
    const Found waked = found(0.8, 1);
    EXPECT_NEAR(waked.first_row / free.first_row, 0.8, 0.015);
    EXPECT_NEAR(waked.factor / free.factor, 1, 0.15) << "the calibration is not to hold that wake";
    EXPECT_EQ(waked.flag, Flag::Ok);
    EXPECT_EQ(found(0.8, 0.2).flag, Flag::NoRoot);
}

TEST(Regimes, ARunWithTheThrustOfInLineCouplingHasConvergedBehindAnotherFarmToo) {
    SKIP_WITHOUT_DATA();
    const std::string stem = data_folder() + "/wrf/regimes/neutral_mynn/west+east";
    const RegimeControl control(stem);
    Block<Diagnosis> twin = with_twin(control.diagnoses, control.set, Sheet(stem + "_twin.csv"));
    Communicator comm;
    const Hindcast hindcast(control.set, typical_weather(comm, ListedWeather(twin), control.set).farms,
                            options_with("wake"));
    const Block<std::vector<Reply>> replies = hindcast.replies(control.diagnoses, 0);
    // The first are the winds of WRF's in-line run with the turbines' mixing. The second are far slower than expected.
    for (const std::array<double, 2> betas : {std::array{0.87, 0.785}, {0.77, 0.66}}) {
        for (std::size_t farm = 0; farm < 2; ++farm) {
            Diagnosis& last = twin[farm].back();
            TwinState run = last.farm_run();
            run.beta = betas.at(farm);
            const double ct_star =
                ControlSeries(control.diagnoses[farm], replies[farm]).turbines(last.time(), run.beta).ct_star;
            run.m = square(run.beta) * (1 + ct_star * control.set.farms[farm].array_density() / last.cf0);
            run.zeta = (run.m - 1) / (1 - run.beta);
            last.twin = run;
        }
        MemoryWriter record;
        static_cast<void>(run_hindcast(comm, ListedWeather(twin), control.set, options_with("wake"), record));
        for (std::size_t farm = 0; farm < 2; ++farm) {
            const Solution& coupled = record.solutions()[farm].back();
            EXPECT_NEAR(value_or(coupled.beta_on_grid, coupled.beta), betas.at(farm), 0.002) << farm;
        }
    }
}

}  // namespace twoscale::testing
