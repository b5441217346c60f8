// A part of the record, turbines that start and stop, registers of neighbours and measured turbulence, as they are
// read.

#include "plugin/workflow/weather.hpp"
#include "tests/support/example_case.hpp"
#include "tests/support/point_case.hpp"

namespace twoscale::testing {
namespace {

class DatedInputs : public PointCase {
protected:
    SeriesInputs open(const std::string& opening, const std::string& farms = entry("A", "turbines.csv")) const {
        Case settings = parse_case(opening + "\nfarms:\n" + farms, scratch / "case.yaml");
        if (settings.model == WeatherKind::Auto) use_model(settings, WeatherKind::Series);
        return open_series(settings);
    }
    /// The turbulence at the hubs, 150 m up, at each time of a wind's file.
    std::vector<double> turbulence(const std::string& name, const std::string& text, const std::string& more = "") {
        scratch.write(name, text);
        const SeriesInputs inputs = open("control: " + name + more);
        printed = join(inputs.assumptions);
        const Footprint& footprint = inputs.set.farms[0].footprint;
        std::vector<double> values;
        for (const point::Estimate& one :
             point::estimate_air(inputs.series, inputs.site, point::usual_of(inputs.series, 150), footprint, 0,
                                 inputs.series.times.size()))
            values.push_back(one.state.conditions.turbulence);
        return values;
    }
    static Time day(const char* text) { return parse_date(text).value_or(0); }
    /// Three turbines, with a cell more for each.
    void write_three(const std::string& heading, const std::string& a, const std::string& b,
                     const std::string& c) const {
        scratch.write("three.csv", fmt::format("lat,lon,{}\n55,3,{}\n55,3.03,{}\n55,3.06,{}\n", heading, a, b, c));
    }

    const std::string days = "control: days.csv\n";
    const std::string rose = "model: climate\nclimate: {height: 150, surface: sea, sectors: [{A: 10, k: 2}]}\n";
    const std::string three = entry("A", "three.csv");
    const std::string whole_register = "neighbours:\n- {name: All, turbines: all.csv, turbine: {curves: generic}}\n";
};

using ModelPeriod = ExampleCase;

}  // namespace

TEST(Dates, AStartOfAnIsoTimeIsItsEarliestMoment) {
    for (const char* text : {"2020", "2020-01", "2020-01-01", "2020-01-01 00:00", "2020-01-01T00:00:00Z"})
        EXPECT_EQ(parse_date(text), 1577836800) << text;
    for (const char* text : {"", "20", "2020-13", "2021-02-29", "01/02/2020", "2020-01-01+01:00", "2020-01-01T00:00+01",
                             "2020-01-01T00:00:00+01:00"})
        EXPECT_FALSE(parse_date(text)) << text;
}

TEST_F(DatedInputs, APeriodPicksTheTimesAndTheSpinUpStaysAtTheStart) {
    hindcast(days + "spin_up: 12h");
    const Sheet all = scratch.table();
    hindcast(days + "spin_up: 12h\nperiod: {from: " + all.text("time")[1] + ", until: " + all.text("time")[20] + "}");
    for (const char* column : {"time", "flag", "power_gross"})
        EXPECT_EQ(scratch.table().text(column),
                  std::vector(all.text(column).begin() + 1, all.text(column).begin() + 20));
    EXPECT_REFUSED_AS(open(days + "period: {until: 2021-01-01}"), "empty-period");
    EXPECT_REFUSED_AS(open(days + "period: {from: 2021-01-02, until: 2021-01-02}"), "empty-interval");
    EXPECT_REFUSED_AS(open(days + "period: {from: 1/2/2021}"), "not-a-date");
    EXPECT_REFUSED_AS(open(rose + "period: {from: 2021-01-01}"), "key-without-effect");
}

TEST_F(ModelPeriod, ItsRowsAreThoseOfTheWholeRecord) {
    scratch.must("twoscale diagnose case.yaml");
    const Sheet all = scratch.table();
    const std::vector<std::string>& times = all.text("time");
    const std::string text = scratch.read("case.yaml");
    scratch.write("case.yaml", text + "\nperiod: {from: " + times[1] + ", until: " + times.back() + "}\n");
    scratch.must("twoscale diagnose case.yaml");
    for (const char* column : {"time", "flag", "M", "M_budget"})
        EXPECT_EQ(scratch.table().text(column), std::vector(all.text(column).begin() + 1, all.text(column).end() - 1));
    scratch.must("twoscale hindcast case.yaml");
    EXPECT_EQ(scratch.table().rows(), all.rows() - 2);
    EXPECT_SAYS(scratch.must("twoscale check case.yaml"), fmt::format("{} times from {}", all.rows() - 2, times[1]));
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "key-without-effect", "period");
    scratch.write("case.yaml", text + "\nperiod: {from: 2100-01-01}\n");
    for (const std::string command : {"check", "hindcast"})
        EXPECT_CODE(scratch.must("twoscale " + command + " case.yaml", 2), "empty-period");
}

TEST_F(DatedInputs, ARegistersDatesAndTheKeyBothLimitTheServiceAlsoInACluster) {
    write_three("Commissioning date,Status,Decommissioned", "2018-09,Operating,", "2018,Dismantled,14.03.2021",
                "2021-01-02,Operating,");
    const SeriesInputs inputs = open(days + "clusters: [{name: C, farms: [A]}]",
                                     replace_all(three, "name: A", "name: A, in_service: {until: 2030-01-01}"));
    for (const Farm& farm : inputs.set.farms) {
        const std::vector<Turbine>& turbines = farm.local.turbines;
        EXPECT_EQ(turbines[0].from, day("2018-09-01"));
        EXPECT_EQ(turbines[0].until, day("2030-01-01"));
        EXPECT_EQ(turbines[1].from, day("2018-01-01"));
        EXPECT_EQ(turbines[1].until, day("2021-03-14"));
        EXPECT_EQ(turbines[2].from, day("2021-01-02"));
    }
    EXPECT_CODE(inputs.warnings, "out-of-service");
    EXPECT_SAYS(attempt("check", days, three).text, "In service: ");
    EXPECT_REFUSED_AS(open(rose, three), "mixed-status");
    EXPECT_REFUSED_AS(
        open(rose, replace_all(entry("A", "turbines.csv"), "name: A", "name: A, in_service: {from: 2020}")),
        "key-without-effect");
    for (const char* other : {"internal: {model: layout_factor}", "extractability: {zeta: 20}"})
        EXPECT_REFUSED_AS(open(days + other, three), "service-needs-wake-model");
}

TEST_F(DatedInputs, DatesThatCannotBeUsedAreRefused) {
    write_three("Online", "2018", "2019.0", "");
    const std::string named = entry("A", "{file: three.csv, columns: {commissioned: Online}}");
    const SeriesInputs inputs = open(days + "internal: {model: layout_factor}", named);
    EXPECT_EQ(inputs.set.farms[0].local.turbines[1].from, day("2019"));
    EXPECT_CODE(inputs.warnings, "undated-turbines");
    EXPECT_REFUSED_AS(open(rose, named), "key-without-effect");
    write_three("commissioned", "2018", "soon", "2018");
    EXPECT_REFUSED_NAMING(open(days, three), "not-a-date", "three.csv:3");
    write_three("commissioned", "Jun-18", "Jun-18", "Jul-21");
    EXPECT_REFUSED_AS(open(days, three), "not-a-date");
    write_three("commissioned", "01/02/2018", "01/02/2018", "03/02/2018");
    EXPECT_REFUSED_AS(open(days, three), "unclear-date-order");
    write_three("commissioned", "2030", "2030", "2031");
    EXPECT_REFUSED_AS(open(days, three), "never-in-service");
    write_three("commissioned,decommissioned", "2018,", "2018,2017", "2018,");
    EXPECT_REFUSED_AS(open(days, three), "empty-interval");
}

TEST_F(DatedInputs, DatesUnderAnUnknownHeadingAreAskedAbout) {
    const auto with = [&](const std::string& keys) {
        return open(days, entry("A", "{file: three.csv, " + keys + "}"));
    };
    for (const std::string heading : {"Installation date", "Operational from", "Built", "Käyttöönotto"}) {
        for (const char* date : {"2025-01-01", "2025", "22/08/2025", "Mar 2025", "Mar-25", "Q2 2025", "2025Q2"}) {
            write_three(heading, date, date, "TBD");
            EXPECT_REFUSED_NAMING(open(days, three), "unclear-dates", "columns: {commissioned: \"" + heading + "\"}");
        }
        write_three(heading, "2015", "2015", "2025");
        EXPECT_EQ(with("columns: {commissioned: " + heading + "}").set.farms[0].local.turbines[2].from, day("2025"));
        EXPECT_NO_CODE(with("columns: {commissioned: none, decommissioned: none}").warnings, "out-of-service");
        EXPECT_EQ(open(rose, three).set.farms.size(), 1U);
    }
    scratch.must("twoscale init days.csv three.csv");
    for (const std::string heading : {"Dismantling date", "Shutdown date"}) {
        write_three("commissioned," + heading, "2010,", "2010,", "2010,2015-01-01");
        const std::string key = "columns: {decommissioned: \"" + heading + "\"}";
        EXPECT_REFUSED_NAMING(open(days, three), "unclear-dates", key);
        EXPECT_REFUSED_NAMING(with("select: {" + heading + ": '*'}"), "unclear-dates", key);
        EXPECT_EQ(with(key).set.farms[0].local.turbines[2].until, day("2015"));
        EXPECT_EQ(with("select: {" + heading + ": ''}").set.farms[0].local.turbines.size(), 2U);
        EXPECT_NO_CODE(with("columns: {decommissioned: none}").warnings, "out-of-service");
    }
    write_three("Surveyed,Shutdown", "2020,", "2020,", "2020,2015");
    EXPECT_REFUSED_NAMING(open(days, three), "unclear-dates", "\"Surveyed\", \"Shutdown\"");
    write_three("End date,Dismantled", ",", ",", ",2015-01-01");
    EXPECT_REFUSED_AS(open(days, three), "unclear-dates");
}

TEST_F(DatedInputs, DayCountsUnderAnUnknownHeadingAreAskedAbout) {
    write_three("Online", "42005", "42005", "45658");
    EXPECT_REFUSED_NAMING(open(days, three), "unclear-dates", "columns: {commissioned: \"Online\"}");
    const std::string named = entry("A", "{file: three.csv, columns: {commissioned: Online}}");
    EXPECT_EQ(open(days, named).set.farms[0].local.turbines[2].from, day("2025"));
    write_three("commissioned,Purettu", "40179,", "40179,", "40179,42005");
    EXPECT_REFUSED_NAMING(open(days, three), "unclear-dates", "columns: {decommissioned: \"Purettu\"}");
}

TEST_F(DatedInputs, OtherNumbersAreNoDates) {
    for (const auto& [heading, cells] : {std::pair{"Serial no,t_fips,AEP MWh,Load [kN]", "41000,48441,42005,42005"},
                                         {"Asset ID,Cable length", "2001,2010"},
                                         {"commissioned,Postinumero", "2015-01-01,40100"}}) {
        write_three(heading, cells, cells, cells);
        EXPECT_EQ(open(days, three).set.farms.size(), 1U) << heading;
    }
}

TEST_F(DatedInputs, TheRegistersOwnDatesNeedNoKey) {
    for (const auto& [heading, cells] :
         {std::pair{"commission,decommissi", "2015/01/01,2030/01/01"},
          {"commissioned,decommissioned", "2015,9999-12-31"},
          {"p_year,t_img_date,t_retro_yr,t_cap,eia_id,faa_asn", "2015,5/18/2019,2020,15000,56763,2013-WTE-5773-OE"},
          {"start_date,check_date,source:date,ele", "2015,2022-03-04,2021,1712"},
          {"Inbetriebnahmedatum der Einheit,Datum der endgültigen Stilllegung,Registrierungsdatum der Einheit",
           "01.01.2015,,31.01.2019"},
          {"Dato for oprindelig nettilslutning,Dato for afmeldning,2019", "2015-01-01,,2011"}}) {
        write_three(heading, cells, cells, cells);
        // One of the registers puts its turbines on high ground.
        const std::string site = "surface_z0: 0.03\nseries: {air_density: 1.05}";
        EXPECT_EQ(open(days + site, three).set.farms[0].local.turbines[0].from, day("2015")) << heading;
    }
}

TEST_F(DatedInputs, AColumnOfYesAndNoIsAskedAbout) {
    for (const char* heading : {"Built", "Erected", "Commissioned"}) {
        write_three(heading, "yes", "Yes", "no");
        EXPECT_REFUSED_NAMING(open(days, three), "mixed-status", heading);
    }
    write_three("Status,Lit", "Operating,yes", "Operating,yes", "Operating,no");
    EXPECT_EQ(open(days, three).set.farms[0].local.turbines.size(), 3U);
}

TEST_F(DatedInputs, AllOfARegistersDatesShowTheirOrder) {
    const std::string ours = entry("A", "{file: three.csv, select: {farm: Ours}}");
    for (const char* other : {"Theirs,22/08/2019,", "Theirs,01/08/2019,22/08/2020"}) {
        write_three("farm,commissioned,decommissioned", "Ours,11/12/2002,", "Ours,11/12/2002,", other);
        EXPECT_EQ(open(days, ours).set.farms[0].local.turbines[0].from, day("2002-12-11"));
    }
    write_three("farm,commissioned", "Ours,11/12/2002", "Ours,11/12/2002", "Theirs,08/22/2019");
    EXPECT_EQ(open(days, ours).set.farms[0].local.turbines[0].from, day("2002-11-12"));
    write_three("farm,commissioned", "Ours,11/12/2002", "Ours,11/12/2002", "Theirs,soon");
    EXPECT_REFUSED_NAMING(open(days, ours), "unclear-date-order", "yyyy-mm-dd");
}

TEST_F(DatedInputs, ARepoweredFarmIsEachOfItsGenerationsInTurn) {
    const auto row = [](double lat, const std::string& dates) {
        return fmt::format("{0},3,{1}\n{0},3.03,{1}\n{0},3.06,{1}\n", lat, dates);
    };
    const std::string head = "lat,lon,commissioned,decommissioned\n";
    scratch.write("three.csv", head + row(55, "2000,"));
    const nlohmann::json plain = hindcast(days, three)["farms"][0];
    const std::vector<double> power = scratch.table()["power"];
    for (const double lat : {55.0, 55.0003}) {
        scratch.write("three.csv", head + row(55, "2000,2021-01-01 12:00") + row(lat, "2021-01-01 12:00,"));
        const nlohmann::json farm = hindcast(days, three)["farms"][0];
        EXPECT_NO_CODE(printed, "close-spacing");
        EXPECT_NEAR(farm["area_km2"], plain["area_km2"], 0.01);
        EXPECT_EQ(farm["rated_power_MW"], plain["rated_power_MW"]);
        const std::vector<double> both = scratch.table()["power"];
        for (std::size_t n = 0; n < power.size(); ++n) EXPECT_NEAR(both[n], power[n], 1e-3 * power[n]) << n;
    }
    scratch.write("three.csv", head + row(55, "2000,2010") + row(55, "2010,") + row(55, "2020,"));
    EXPECT_REFUSED_NAMING(open(days, three), "repeated-position", "4 and 7");
    scratch.write("three.csv", head + row(55, "2000,2011") + row(55.0003, "2010,"));
    EXPECT_REFUSED_AS(open(days, three), "rotors-overlap");
    scratch.write("three.csv", head + row(55, "2000,2021-01-01 12:00"));
    scratch.write("new.csv", head + row(55, "2021-01-01 12:00,"));
    EXPECT_NO_CODE(open(days, three + entry("B", "new.csv")).warnings, "turbines-listed-twice");
}

TEST_F(DatedInputs, ARefusalShowsWhatCausedIt) {
    std::string text = "name,lat,lon,Type\n";
    for (int n = 0; n < 12; ++n) text += fmt::format("A{},55,{},WTG\n", n, 3 + 0.03 * n);
    scratch.write("three.csv", text + "OSS,55.1,3,Platform\n");
    EXPECT_REFUSED_NAMING(open(days, three), "other-structures", "\"Type\" has \"Platform\"");
    scratch.write("three.csv", text + "OSS,55.1,3,WTG\n");
    EXPECT_REFUSED_NAMING(open(days, three), "other-structures", "\"name\" has \"OSS\"");
    scratch.write("three.csv", "X,Y\n3,55\n3.03,55\n");
    EXPECT_REFUSED_NAMING(open(days, three), "rotors-overlap", "crs: EPSG:4326");
}

TEST_F(DatedInputs, WindIosFlagsSayWhenEachTurbineRuns) {
    write_three("name", "a", "b", "c");
    const auto write = [&](const std::string& flags) {
        scratch.write("wind.yaml",
                      "wind_resource:\n  time: [2021-01-01T00:00Z, 2021-01-01T01:00Z, 2021-01-01T02:00Z]\n"
                      "  wind_speed: [8, 9, 10]\n  wind_direction: [270, 260, 250]\n  operating: {dims: [wind_turbine, "
                      "time], data: " +
                          flags + "}\n");
    };
    write("[[0, 1, 0], [1, 0, 1], [0, 0, 0]]");
    const SeriesInputs inputs = open("control: wind.yaml", three);
    std::string flags;
    for (const Turbine& turbine : inputs.set.farms[0].local.turbines) {
        for (const Time time : inputs.series.times) flags += turbine.in_service(time) ? '1' : '0';
    }
    EXPECT_EQ(flags, "010101000");
    EXPECT_REFUSED_AS(open("control: wind.yaml\nneighbours:\n" + entry("B", "three.csv"), three),
                      "neighbour-repeats-farm");
    EXPECT_REFUSED_AS(open("control: wind.yaml"), "operating-count");
    EXPECT_REFUSED_AS(open("model: climate\ncontrol: wind.yaml", three), "operating-needs-series");
    write("[[0, 1, 0], [1, 0.5, 1], [0, 0, 0]]");
    EXPECT_REFUSED_AS(open("control: wind.yaml", three), "operating-values");
}

TEST_F(DatedInputs, ARegisterGivesANeighbourForEachFarmInReachWithoutRepeats) {
    write_three("name", "a", "b", "c");
    scratch.write("own.csv", "lat,lon\n55.2,3\n55,3.06\n");
    scratch.write("all.csv",
                  "wind_farm,lat,lon,rated_power,rotor_diameter,hub_height,commissioning_date\n"
                  "Ours,55,3,15,240,150,2020\nOurs,55.0001,3.03,15,240,150,2020\nWest,55,2.5,8,164,105,2018-09\nWest,"
                  "55.01,2.5,3.6,120,90,2021-01-02\n"
                  "Listed,55.2,3,8,164,105,2018\nFar,45,3,,,,2018\nA,55,3.5,8,164,105,2018\n");
    const SeriesInputs inputs = open(days + whole_register + entry("Own", "own.csv"), three);
    const std::vector<Neighbour>& found = inputs.set.neighbours;
    ASSERT_EQ(found.size(), 3U);
    EXPECT_EQ(found[0].name + ", " + found[1].name + ", " + found[2].name, "West, A (All), Own");
    EXPECT_EQ(found[1].entry, 0U);
    EXPECT_EQ(found[2].entry, 1U);
    EXPECT_EQ(found[2].local.turbines.size(), 1U);
    const Layout& west = found[0].local;
    ASSERT_EQ(west.types.size(), 2U);
    EXPECT_EQ(west.types[west.turbines[1].type].diameter, 120);
    EXPECT_EQ(west.turbines[1].from, day("2021-01-02"));
    EXPECT_NO_CODE(inputs.warnings, "neighbour-too-far");
    EXPECT_CODE(inputs.warnings, "turbines-listed-twice");
}

TEST_F(DatedInputs, ATypeThatOnlyARegistersDistantFarmsHaveIsNotCalledUnused) {
    scratch.write("all.csv", "farm,lat,lon,type\nWest,55,2.5,near\nFar,45,3,far\n");
    const auto types = [&](const std::string& name) {
        return open(days +
                    "neighbours: [{name: All, turbines: all.csv, turbine_types: [{name: near, curves: turbine.csv, "
                    "diameter: 240, hub_height: 150}, {name: " +
                    name + ", curves: turbine.csv, diameter: 240, hub_height: 160}]}]")
            .warnings;
    };
    EXPECT_NO_CODE(types("far"), "unused-turbine-type");
    EXPECT_CODE(types("other"), "unused-turbine-type");
}

TEST_F(DatedInputs, CheckStaysShortWithTwoHundredNeighbours) {
    std::string text = "farm,lat,lon,rated_power,rotor_diameter,hub_height\n";
    for (int n = 0; n < 200; ++n)
        text += fmt::format("F{},{},{},8,164,105\n", n, 55.3 + 0.05 * (n % 20), 2 + std::floor(n / 20.0) * 0.1);
    scratch.write("all.csv", text);
    const Outcome outcome = attempt("check", days + whole_register);
    EXPECT_SAYS(outcome.text, "200 farm(s)");
    EXPECT_LT(outcome.count("\n"), attempt("check", days).count("\n") + 30);
    // With no column of farms it is one neighbour.
    const SeriesInputs inputs =
        open(days + replace_all(whole_register, "all.csv", "{file: all.csv, columns: {farm: none}}"));
    ASSERT_EQ(inputs.set.neighbours.size(), 1U);
    EXPECT_EQ(inputs.set.neighbours[0].name, "All");
}

TEST_F(DatedInputs, MeasuredTurbulenceIsItsDeviationOverTheWindAtTheHubs) {
    const auto table = [](const std::string& heading, const std::string& cell) {
        return fmt::format(
            "time,speed_100m,speed_150m,dir_150m,{}\n2021-01-01 00:00,8,10,270,{}\n2021-01-01 01:00,0.3,0.4,270,{}\n"
            "2021-01-01 02:00,8,10,260,\n2021-01-01 03:00,9,11,260,-999\n2021-01-01 04:00,,11,260,{}\n",
            heading, cell, cell, cell);
    };
    for (const auto& [heading, cell] : {std::pair{"TI_100m", "0.1"},
                                        {"Turbulence intensity 100m [%]", "10"},
                                        {"ti100", "10"},
                                        {"speed_100m_std", "0.8"},
                                        {"Spd100mNStd", "0.8"},
                                        {"WS 100m SD (km/h)", "2.88"},
                                        {"Wind speed standard deviation at 100m", "0.8"}}) {
        const std::vector<double> values = turbulence("mast.csv", table(heading, cell));
        EXPECT_NEAR(values[0], 0.08, 1e-9) << heading;
        EXPECT_EQ(std::count_if(values.begin(), values.end(), [](double one) { return known(one); }), 1) << heading;
        EXPECT_SAYS(printed, fmt::format("Turbulence: from \"{}\"", heading));
    }
    for (const char* heading : {"dir_100m_std", "TI_100m_max", "temperature_std", "w_std"})
        EXPECT_FALSE(known(turbulence("mast.csv", table(heading, "0.1"))[0])) << heading;
    EXPECT_NEAR(turbulence("mast.csv", table("TI_40m,CH7", "0.3,0.8"),
                           "\nseries: {columns: [{name: CH7, holds: speed_deviation, height: 150}]}")[0],
                0.08, 1e-9);
    // A deviation with no unit has that of the speed.
    EXPECT_NEAR(turbulence("mast.csv", "time,ws150 [knots],wd150,ws150_sd\n2021-01-01 00:00,20,270,2\n")[0], 0.1, 1e-9);
}

TEST_F(DatedInputs, WindIosTurbulenceIsOneNumberOrOneForEachTime) {
    const std::string timed =
        "wind_resource:\n  time: [2021-01-01T00:00Z, 2021-01-01T01:00Z]\n  wind_speed: [8, 9]\n  wind_direction: [270, "
        "260]\n  turbulence_intensity: ";
    EXPECT_NEAR(turbulence("wind.yaml", timed + "{dims: [], data: 0.07}")[1], 0.07, 1e-9);
    EXPECT_NEAR(turbulence("wind.yaml", timed + "{dims: [time], data: [0.07, 0.05]}")[1], 0.05, 1e-9);
    EXPECT_FALSE(known(turbulence("wind.yaml", timed + "{dims: [wind_turbine], data: [0.07, 0.05]}")[1]));
    const std::string sectors =
        "wind_resource:\n  wind_direction: [0, 180]\n  wind_speed: [8]\n  probability: [0.5, 0.5]\n  "
        "turbulence_intensity: ";
    EXPECT_NEAR(turbulence("wind.yaml", sectors + "{dims: [], data: 0.07}", "\nmodel: climate")[1], 0.07, 1e-9);
    EXPECT_FALSE(known(turbulence("wind.yaml", sectors + "[0.07, 0.05]", "\nmodel: climate")[1]));
}

}  // namespace twoscale::testing
