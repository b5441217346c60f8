// What the heading of a series says of its quantity, height, unit and sense.

#include "tests/support/point_files.hpp"

namespace twoscale::point {

TEST(PointNames, HeadingsOfLoggersLidarsAndArchivesAreUnderstood) {
    using enum Measure;
    for (const auto& [name, measure, height] : {std::tuple{"wind speed at 100m (m/s)", Speed, 100.0},
                                                {"wind_direction_750m", Direction, 750},
                                                {"Spd80mN", Speed, 80},
                                                {"Ch1_Anem_58.50m_W_Avg_m/s", Speed, 58.5},
                                                {"Ch13_Vane_47.00m_SW_Avg_Deg", Direction, 47},
                                                {"WS80 m/s", Speed, 80},
                                                {"40m Wind Speed (m/s)", Speed, 40},
                                                {"Horizontal Wind Speed (m/s) at 99m", Speed, 99},
                                                {"u100", East, 100},
                                                {"buoy wind speed 4m above sea level", Speed, 4},
                                                {"V50M", North, 50},
                                                {"speed_200ft", Speed, 60.96},
                                                {"t2m", Temperature, 2},
                                                {"windSpeed100m", Speed, 100},
                                                {"AirDensity_80m", Density, 80},
                                                {"T_2m_degC", Temperature, 2},
                                                {"air pressure at 100m (Pa)", Pressure, 100}}) {
        const auto meaning = meaning_of({name}, {});
        ASSERT_TRUE(meaning) << name;
        EXPECT_EQ(meaning.value_or(Meaning{}).measure, measure) << name;
        EXPECT_NEAR(meaning.value_or(Meaning{}).height, height, 1e-9) << name;
    }
    for (const char* name : {"Dir80mNStd",
                             "WS80_max",
                             "Wind gust 10m",
                             "Vertical Wind Speed (m/s) at 99m",
                             "40m Z-wind (m/s)",
                             "u10n",
                             "L1",
                             "Pdir",
                             "mean wave direction",
                             "40m Wind Speed Dispersion (m/s)",
                             "sea surface temperature",
                             "density - DEPRECATED",
                             "TSK",
                             "d2m",
                             "p140209",
                             "nacelle_direction_150m",
                             "Yaw dir",
                             "vessel speed",
                             "wind sea direction",
                             "water_speed",
                             "Speed 80m Recovery",
                             "speed_100m_Mx",
                             "speed_100m_3s"})
        EXPECT_FALSE(meaning_of({name}, {})) << name;
}

TEST(PointNames, WhatTheResultDependsOnIsKnownUnderOrdinarySpellings) {
    using enum Measure;
    for (const auto& [measure, names] :
         {std::pair{FrictionVelocity, "u*;u_star;uStar (m/s);Friction Velocity;USTAR"},
          {BoundaryLayerHeight,
           "PBL height (m);boundary_layer_height;ABL_height;boundaryLayerHeight;Mixing layer height;blh"},
          {InverseObukhovLength,
           "Obukhov length [m];monin_obukhov_length;MOL;L;L (m);1/L;RMOL(1/m);inversemoninobukhovlength_2m"},
          {Roughness, "z0;Z0M;z0 (m);z_0;Surface roughness length;roughnessLength"},
          {Displacement, "DISPH;displacement_height;Zero-plane displacement (m)"},
          {HeatFlux, "HFX;ishf;Sensible heat flux;heatFlux;SHF"},
          {LandFraction, "lsm;LANDMASK;land_sea_mask;FRLAND"},
          {Elevation, "HGT;Elevation (m);orography"}}) {
        for (const std::string& name : split(names, ';'))
            EXPECT_EQ(meaning_of({name}, {}).value_or(Meaning{}).measure, measure) << name;
    }
}

TEST_F(PointFiles, WordsSayWhetherTheWindComesOrGoes) {
    const auto read = [&](const std::string& title, const std::string& heading) {
        return values_of(series(title + "time,ws80," + heading + "\n2020-01-01 00:00,5,10\n"), Measure::Direction)[0];
    };
    for (const char* heading : {"wd80 (going to)", "wd80_to", "wd80 [toward]"})
        EXPECT_EQ(read("", heading), 190) << heading;
    for (const char* heading : {"wd80 relative to north", "wd80 (coming from)"})
        EXPECT_EQ(read("", heading), 10) << heading;
    const auto file = [&](const std::string& more) {
        return netcdf(R"(dimensions: time = 1; variables: int time(time); time:units = "hours since 2020-01-01";
            float ws80(time); float wd80(time); wd80:long_name = "Wind direction, going to";)" +
                      more + "data: time = 0; ws80 = 5; wd80 = 10;");
    };
    EXPECT_EQ(values_of(series_at({file("")}), Measure::Direction)[0], 190);
    EXPECT_REFUSED_NAMING(series_at({file("wd80:standard_name = \"wind_from_direction\";")}), "unclear-direction",
                          "series.direction");
}

TEST_F(PointFiles, OtherColumnsAreNotMixedIntoTheWind) {
    EXPECT_EQ(series("valid_time,u100,v100,d2m,wind,dwi,wsp,ust,vst,z\n2020-01-01 00:00,3,4,275,9,9,2,0.1,0.1,30\n")
                  .channels.size(),
              2U);
    for (const std::string other : {"speed_100m_n", "speed_100m_xq (m/s)", "top speed 100m"}) {
        EXPECT_EQ(
            values_of(series("time,speed_100m_avg,wd100," + other + "\n2020-01-01 00:00,5,9,7\n"), Measure::Speed)[0],
            5);
        EXPECT_CODE(remarks_.warnings, "possible-statistic");
        EXPECT_CODE_NAMING(remarks_.warnings, "possible-statistic", other);
    }
    const std::string row = "\n2020-01-01 00:00,5.9375,9,6.0625\n";
    EXPECT_EQ(values_of(series("time,ws80,wd80,ws80_B" + row), Measure::Speed)[0], 6);
    EXPECT_EQ(values_of(series("time,ws80,wd80,ws80_n" + row, {.columns = {{"ws80_n", "speed"}}}), Measure::Speed)[0],
              6);
}

TEST_F(PointFiles, AHeadingsHeightHasItsUnitAndItsDatum) {
    const auto read = [&](const std::string& at, const std::string& title = "") {
        return series(title + "time,speed " + at + ",direction " + at + "\n2020-01-01 00:00,5,9\n");
    };
    for (const char* feet : {"250 feet", "250 foot", "250'", "250ft", "250-ft"})
        EXPECT_DOUBLE_EQ(read(feet).channels[0].height, 76.2) << feet;
    for (const char* sea : {"140m_asl", "140 m above sea level", "140m AMSL", "140 m a.s.l."}) {
        Series offshore = read(sea);
        EXPECT_EQ(offshore.channels[0].height, 140);
        Site land = offshore.site;
        land.roughness = 0.1;
        EXPECT_REFUSED_AS(settle_surface(offshore, land, false, remarks_), "heights-from-sea") << sea;
    }
    EXPECT_TRUE(read("140m", "# All heights in m above MSL\n").site.heights_from_sea);
    EXPECT_FALSE(read("250 ft", "# Heights in feet\n# Site height above sea level: 12 m\n").site.heights_from_sea);
    EXPECT_EQ(series("time,height (lidar),speed,direction\n2020-01-01 00:00,80,5,9\n").channels[0].height, 80);
}

TEST_F(PointFiles, CompassPointsAndVendorsHeadingsAreRead) {
    for (const char* text : {"time,speed,direction\n2020-01-01 00:00,5,NNW\n",
                             "Lat=55 Lon=3 Timezone=01.0\n\nYYYYMMDD HHMM M(m/s) D(deg)\n20200101 0100 5 337.5\n",
                             "Time and Date,Timestamp (s),speed,direction\n01/01/2020 00:00:00,3660681600,5,337.5\n"}) {
        const Series read = series(text, {}, {.height = 90});
        EXPECT_EQ(read.times[0], new_year_2020) << text;
        EXPECT_EQ(values_of(read, Measure::Speed)[0], 5);
        EXPECT_EQ(values_of(read, Measure::Direction)[0], 337.5);
    }
}

TEST_F(PointFiles, DirectionsInTensOfDegreesAreRefusedUnlessTheirUnitIsStated) {
    const std::string rows = timed_rows(60, 600, [](int n) { return fmt::format("5,{}", n % 36); });
    EXPECT_REFUSED_AS(series("time,ws80,wd80\n" + rows), "direction-unit");
    EXPECT_EQ(values_of(series("time,ws80,wd80 (deg)\n" + rows), Measure::Direction)[35], 35);
}

}  // namespace twoscale::point
