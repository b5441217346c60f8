// WRF output after the tools that people pass it through.

#include "adapters/wrf/streams.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

/// A wind that grows by 0.1 m/s from each cell to the next, and so is 9.95 m/s over the farm, with u* = 0.3 m/s.
class Wrf : public ::testing::Test {
protected:
    void SetUp() override {
        SyntheticRun run;
        run.frames = 3;
        run.wind = [](Vec2 at, double) { return Vec2{9 + 0.1 * at.x, 0}; };
        run.write(scratch / "whole");
        run.write_case(scratch / "");
        scratch.must("mkdir control");
    }
    /// Makes the run's files by a command, and reads them.
    Outcome after(const std::string& command) const {
        scratch.must("rm -f control/* && cd control && " + command);
        return scratch.run("twoscale hindcast case.yaml");
    }
    void expect_the_same(const Outcome& outcome) const {
        ASSERT_EQ(outcome.status, 0) << outcome.text;
        EXPECT_EQ(scratch.table().text("time")[2], "2024-03-10T01:00:00Z");
        EXPECT_NEAR(scratch.table()["U_F0"][2], 9.95, 2e-3);
        EXPECT_NEAR(scratch.table()["tau_w0"][2], 1.225 * 0.09, 1e-5);
    }
    /// All that the reader alone says of the file `b` that a command makes: its refusal, or else its warnings.
    [[nodiscard]] std::string said_of(const std::string& command, double layer_height = 200) const {
        scratch.must("rm -f b && " + command);
        try {
            const auto file = wrf_weather({})({scratch / "b"});
            static_cast<void>(file->grid());
            const Footprint cell{.window = {9, 9, 1, 1}, .share = {1}, .rotation = {0}, .layer_height = layer_height};
            Frame frame;
            file->read(0, {&cell, 1}, {&frame, 1});
            return "Read. " + notes_of(file);
        } catch (const InputError& error) {
            return error.what();
        }
    }
    Scratch scratch;
};

}  // namespace

TEST_F(Wrf, StreamsAndFixedFieldsInFilesOfTheirOwn) {
    expect_the_same(
        after("ncks -x -v UST,T,XLAT,XLONG,PB ../whole wrfout_d01_main && "
              "ncks -v Times,UST,T -d Time,0,1 ../whole wrfout_d01_a && "
              "ncks -v Times,UST,T -d Time,2 ../whole wrfout_d01_b && "
              "ncks -v XLAT,XLONG,PB -d Time,0 ../whole wrfout_d01_fixed"));
    EXPECT_CODE(
        after("ncks -x -v UST ../whole wrfout_d01_main && ncks -v Times,UST -d west_east,1,19 ../whole wrfout_d01_a")
            .text,
        "different-grids");
    EXPECT_CODE(after("ncks -x -v UST ../whole wrfout_d01_main && ncks -v UST ../whole wrfout_d01_a && ncatted -a "
                      "DX,global,c,f,2000 wrfout_d01_a")
                    .text,
                "no-times");
    EXPECT_CODE(after("ncks -x -v P ../whole wrfout_d01_main").text, "absent-variable");
}

TEST_F(Wrf, DeflatedFilesOfOneFrame) {
    expect_the_same(after("for n in 0 1 2; do ncks -4 -L 1 --cnk_plc=all -d Time,$n ../whole wrfout_d01_$n; done"));
    scratch.must("truncate -s -8 control/wrfout_d01_1");
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast case.yaml", 2), "damaged-file", "wrfout_d01_1");
}

TEST_F(Wrf, Destaggered) {
    const std::string winds = "u=0*P; u(:,:,:,:)=(U(:,:,:,0:19)+U(:,:,:,1:20))/2; v=0*P;";
    const Outcome outcome = after("ncap2 -s '" + winds +
                                  "' ../whole a && ncks -x -v U,V a wrfout_d01_a && "
                                  "ncrename -v u,U -v v,V wrfout_d01_a");
    expect_the_same(outcome);
    scratch.must("ncatted -a standard_name,U,o,c,eastward_wind control/wrfout_d01_a");
    EXPECT_CODE(scratch.must("twoscale check case.yaml", 2), "turned-winds");
    expect_the_same(
        after("ncap2 -s 'HGT=0*UST; ph=0*P; phb=0*P; phb(:,:,:,:)=(PHB(:,0:9,:,:)+PHB(:,1:10,:,:))/2' ../whole a && "
              "ncks -x -v PH,PHB a wrfout_d01_a && ncrename -v ph,PH -v phb,PHB wrfout_d01_a"));
}

TEST_F(Wrf, LevelsCutWithAStrideAreRefused) {
    scratch.must("ncap2 -s 'ZNW=array(1.0,-0.01,$bottom_top_stag); ZNU=array(0.995,-0.01,$bottom_top)' whole numbered");
    expect_the_same(after("cp ../numbered wrfout_d01_a"));
    EXPECT_CODE(after("ncks -d bottom_top,0,,2 -d bottom_top_stag,0,,2 ../numbered wrfout_d01_a").text,
                "skipped-levels");
}

TEST_F(Wrf, WithoutZnuThePressuresShowAStride) {
    // Even layers of 50 m, in which the pressure falls by ρg = 12 Pa/m.
    scratch.must(
        "ncap2 -s 'PB=PB-array(300.0f,600.0f,$bottom_top); PSFC=0*UST+1e5f' whole a && "
        "ncatted -a BOTTOM-TOP_GRID_DIMENSION,global,o,l,40 a");
    const auto cut = [&](const std::string& options) { return after("ncks -h " + options + " ../a wrfout_d01_a"); };
    const Outcome whole = cut("");
    EXPECT_EQ(whole.status, 0) << whole.text;
    for (const char* options :
         {"-d bottom_top,0,,2 -d bottom_top_stag,0,,2", "-x -v PSFC -d bottom_top_stag,0,,2",
          "-x -v PSFC -d bottom_top,0,2 -d bottom_top,4, -d bottom_top_stag,0,2 -d bottom_top_stag,4,"})
        EXPECT_CODE(cut(options).text, "skipped-levels") << options;
    EXPECT_CODE(after("ncap2 -s 'PB=2*PB-1e5f' ../a b && ncks -x -v PSFC b wrfout_d01_a").text, "skipped-levels");
    EXPECT_CODE(cut("-x -v PSFC -d bottom_top,0,,2 -d bottom_top_stag,0,,2").text, "skipped-levels");
    // Too many levels are left for a stride, or the lowest is too thin for two.
    for (const char* command :
         {"ncks -x -v PSFC ../a b && ncatted -a BOTTOM-TOP_GRID_DIMENSION,global,o,l,15 b wrfout_d01_a",
          "ncap2 -s 'PHB=PHB*0.7f' ../a b && ncks -x -v PSFC b wrfout_d01_a"}) {
        scratch.must(std::string("rm -f control/* && cd control && ") + command);
        const Outcome outcome = scratch.run("twoscale check case.yaml");
        EXPECT_NO_CODE(outcome.text, "levels-unchecked");
    }
}

TEST_F(Wrf, TimesAndUnitsThatAToolChanged) {
    const auto timed = [&](const std::string& values, const std::string& units) {
        return after("ncap2 -s 'XTIME[Time]=" + values + "; XTIME@units=\"" + units +
                     "\"; PB=PB/100; PB@units=\"hPa\"' ../whole a && ncks -x -v Times a wrfout_d01_a");
    };
    expect_the_same(timed("{20240310.0,20240310.0208333,20240310.0416667}", "day as %Y%m%d.%f"));
    expect_the_same(timed("{0.0,30.0,60.0}", "minutes since simulation start"));
    EXPECT_CODE(timed("{0.0,0.5,1.0}", "hours").text, "no-times");
    EXPECT_CODE_NAMING(after("ncap2 -s 'PB=PB/100' ../whole wrfout_d01_a").text, "impossible-value", "1000 Pa");
}

TEST_F(Wrf, AStrideThroughThinEvenLayersIsSeen) {
    // Layers of 10 m, in which the pressure falls by 12 Pa/m from the base state's 1000 hPa at sea level.
    scratch.must(
        "ncap2 -s 'PHB=PHB/5; PB=PB-array(60.0f,120.0f,$bottom_top)' whole a && "
        "ncatted -a BOTTOM-TOP_GRID_DIMENSION,global,o,l,40 a");
    const std::string stride = " -d bottom_top,0,,2 -d bottom_top_stag,0,,2 ";
    const std::string skipped = "skipped-levels";
    const std::string uncut = said_of("cp a b", 30);
    EXPECT_TRUE(uncut.starts_with("Read.")) << uncut;
    EXPECT_CODE(said_of("ncks -h" + stride + "a b", 30), skipped);
    // On high ground only the column's mass gives the base state's pressure there.
    scratch.must("ncap2 -s 'PHB=PHB+4000; PB=PB-5000; MUB=0*UST+9e4f; P_TOP=5000.0f' a high");
    EXPECT_NO_CODE(said_of("cp high b", 30), skipped);
    EXPECT_CODE(said_of("ncks -h" + stride + "high b", 30), skipped);
    // Five of 39 levels cannot reach to the model's top.
    EXPECT_CODE(said_of("ncap2 -O -s 'P_TOP=93800.0f' high high && ncks -h -x -v MUB" + stride + "high b", 30),
                skipped);
}

TEST_F(Wrf, AGapInTheLevelsIsRefusedOnlyInTheLowestKilometre) {
    // Layers of 200 m in air of 1.225 kg/m³, and an eighth that is 2 kPa too far from the seventh.
    scratch.must(
        "ncap2 -s 'PHB=PHB*4; PB=PB-array(1202.0f,2403.0f,$bottom_top); T=PB/(287*1.225f)*(1e5f/PB)^(2.0f/7)-300' "
        "whole a && ncatted -a BOTTOM-TOP_GRID_DIMENSION,global,o,l,15 a");

    EXPECT_NO_CODE(said_of("ncap2 -s 'PB(:,7:9,:,:)=PB(:,7:9,:,:)-2000' a b", 1700), "skipped-levels");
    EXPECT_CODE_NAMING(said_of("ncap2 -s 'PB(:,3:9,:,:)=PB(:,3:9,:,:)-2000' a b", 1700), "skipped-levels", "level 4");
}

TEST_F(Wrf, ReversedAndPermutedDimensionsAreRefused) {
    scratch.must(
        "ncap2 -s 'PB=PB-array(300.0f,600.0f,$bottom_top)' whole a && "
        "ncatted -a STAND_LON,global,o,f,2 -a TRUELAT1,global,o,f,55 a");
    const std::string rows = "-south_north,-south_north_stag";
    const std::string columns = "-west_east,-west_east_stag";
    const std::string both = rows + "," + columns;
    for (const std::string& order : {rows, columns, both, std::string("-bottom_top,-bottom_top_stag")})
        EXPECT_CODE_NAMING(said_of("ncpdq -h -a " + order + " a b"), "reversed-dimension",
                           contains(order, "top") ? "PHB" : "XLAT");
    EXPECT_CODE_NAMING(said_of("ncpdq -a -bottom_top a b"), "reversed-dimension", "PB");
    for (const char* order : {"south_north,bottom_top", "west_east,south_north"})
        EXPECT_CODE_NAMING(said_of(std::string("ncpdq -a ") + order + " a b"), "wrong-dimensions",
                           "ncpdq -a Time,bottom_top,");
    EXPECT_CODE_NAMING(said_of("ncap2 -s 'HFX=UST.permute($Time,$west_east,$south_north)' a b"), "wrong-dimensions",
                       "HFX");
    EXPECT_CODE_NAMING(said_of("ncap2 -s 'COSALPHA=0*UST+1' whole c && ncpdq -a " + both + " c b"),
                       "reversed-dimension", "XLAT");
}

TEST_F(Wrf, MeansOverMoreThanAnHourAndExtremesAreRefused) {
    EXPECT_CODE(said_of("ncra whole b"), "mean-winds");
    EXPECT_NO_CODE(said_of("ncrcat -h whole b"), "mean-winds");
    EXPECT_CODE(said_of("ncra -y max whole b"), "not-weather");
    EXPECT_CODE_NAMING(said_of("ncatted -a cell_methods,UST,o,c,'Time: minimum' whole b"), "not-weather", "UST");
    const auto over = [&](const std::string& minutes) {
        return said_of(R"(ncra -O whole a && ncap2 -s 'defdim("nv",2); XTIME[Time]=0.0; XTIME@bounds="tb"; )"
                       R"(XTIME@units="minutes since 2024-03-10"; tb[Time,nv]=0.0; tb(0,1)=)" +
                       minutes + "' a b");
    };
    const std::string hourly = over("60");
    EXPECT_TRUE(hourly.starts_with("Read.")) << hourly;
    EXPECT_CODE_NAMING(over("180"), "mean-winds", "3 hours");
    // The last period of a run that ends on the hour has one frame, and so no length.
    EXPECT_CODE(said_of(R"(ncks -O -d Time,0,1 whole a && ncap2 -s 'defdim("nv",2); XTIME[Time]=180.0; XTIME(0)=85; )"
                        R"(XTIME@bounds="tb"; XTIME@units="minutes since 2024-03-10"; tb[Time,nv]=180.0; tb(0,0)=0; )"
                        R"(tb(0,1)=170' a c && ncks -C -x -v Times c b)"),
                "mean-winds");
}

TEST_F(Wrf, XtimeShowsWhatNcraAveraged) {
    // Frames 12 hours apart. ncra keeps the first of Times, and averages XTIME.
    scratch.must(R"(ncdump whole | sed 's/10_00:30/10_12:00/; s/10_01:00/11_00:00/' | ncgen -k nc4 -o a && )"
                 R"(ncap2 -s 'XTIME[Time]={0.0,720.0,1440.0}; XTIME@units="minutes since 2024-03-10"' a long)");
    EXPECT_CODE_NAMING(said_of("ncra long b"), "mean-winds", "24 hours");
    // The mark that some versions of ncrcat write falsely.
    const std::string joined = said_of("ncatted -a cell_methods,U,o,c,'Time: mean' long b");
    EXPECT_TRUE(joined.starts_with("Read.")) << joined;
}

TEST_F(Wrf, SurfaceFieldsMayBeNamedInLowerCase) {
    expect_the_same(after("ncrename -v UST,ust ../whole wrfout_d01_a"));
}

TEST_F(Wrf, TendenciesThatMayHoldTheColumnsMassAreNotUsed) {
    const auto with = [&](const std::string& unit) {
        scratch.must("ncap2 -O -s 'RUBLTEN=0*P; RVBLTEN=0*P; RUBLTEN@units=\"" + unit + "\"' whole b");
        return wrf_weather({})({scratch / "b"})->info().has_mixing;
    };
    EXPECT_TRUE(with("m s-2"));
    EXPECT_FALSE(with("Pa m s-2"));
}

TEST_F(Wrf, LandWithoutAStressOrARoughnessIsNotTakenForSea) {
    const auto with = [&](const std::string& script) {
        return after("ncap2 -O -s '" + script + "' ../whole ../a && ncks -x -v UST,ZNT ../a wrfout_d01_a");
    };
    for (const char* land : {"LANDMASK=0*UST+1", "XLAND=0*UST+1", "LU_INDEX=0*UST+1; global@ISWATER=17", "PHB=PHB+500"})
        EXPECT_CODE(with(land).text, "land-without-roughness") << land;
    for (const char* water : {"LANDMASK=0*UST; PHB=PHB+500", "XLAND=0*UST+2", "LU_INDEX=0*UST+17; global@ISWATER=17"})
        EXPECT_EQ(with(water).status, 0) << water;
    scratch.must("echo 'surface_z0: 0.1' >> case.yaml");
    ASSERT_EQ(with("LANDMASK=0*UST+1").status, 0);
    EXPECT_NEAR(scratch.table()["tau_w0"][2], 1.225 * square(0.4 * 9.95 / std::log1p(25 / 0.1)), 2e-3);
}

TEST_F(Wrf, AFilesNameGivesNoTime) {
    EXPECT_CODE(after("ncks -C -x -v Times -d Time,1 ../whole wrfout_d01_2024-03-10_00:30:00").text, "no-times");
}

}  // namespace twoscale::testing
