// GRIB files that ecCodes' own tools make from its samples.

#include "adapters/grib/grib.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

constexpr const char* plain_grid =
    "set Ni=7; set Nj=7; set latitudeOfFirstGridPointInDegrees=55.15; set latitudeOfLastGridPointInDegrees=54.85;"
    "set longitudeOfFirstGridPointInDegrees=1.7; set longitudeOfLastGridPointInDegrees=2.3;"
    "set iDirectionIncrementInDegrees=0.1; set jDirectionIncrementInDegrees=0.05;";

/// Rules for grib_filter that write one field, which grows by `northward` from each row to the one before.
std::string field(const std::string& keys, double value, double northward = 0) {
    std::string values;
    for (int n = 0; n < 49; ++n)
        values += fmt::format("{}{:.6f}", n > 0 ? "," : "", value + northward * (3 - static_cast<int>(n / 7)));
    return keys + "set bitsPerValue=24; set values={" + values + "}; write;\n";
}

std::string on_heights(const std::string& more = "", double u = 8) {
    std::string rules = more + "set typeOfLevel=\"heightAboveGround\";";
    for (const int level : {450, 300, 200, 120, 60, 20}) {
        rules +=
            field(fmt::format("set shortName=\"u\"; set level={};", level), u, 0.1) + field("set shortName=\"v\";", 6);
    }
    return rules;
}

class Grib : public ::testing::Test {
protected:
    void SetUp() override {
        if (!grib_module.built() || scratch.run("command -v grib_filter").status != 0)
            GTEST_SKIP() << "ecCodes or its tools are absent";
    }
    std::string make(const std::string& name, int edition, const std::string& rules,
                     const std::string& grid = plain_grid) const {
        scratch.write("rules", grid + "set dataDate=20240310; set dataTime=0;" + rules);
        scratch.must(fmt::format("grib_filter -o {} rules $(codes_info -s)/regular_ll_sfc_grib{}.tmpl", name, edition));
        return scratch / name;
    }
    Scratch scratch;
};

}  // namespace

TEST(Modules, OneThatWasNotBuiltSaysHowToGetIt) {
    constexpr Module absent{"absent", "ecCodes", "libeccodes-dev"};
    EXPECT_REFUSED_AS(absent.address("scan", "a.grib is a GRIB file", ""), "library-missing");
}

TEST_F(Grib, WindsAt10And100MetresJoinPressureLevels) {
    std::string levels = "set typeOfLevel=\"isobaricInhPa\";";
    for (const int level : {990, 970, 950})
        levels += field(fmt::format("set shortName=\"u\"; set level={};", level), 8) + field("set shortName=\"v\";", 6);
    std::string surface = field("set shortName=\"sp\";", 101300);
    for (const auto& [name, value] : {std::pair{"10u", 5}, {"10v", 4}, {"100u", 7}, {"100v", 5}})
        surface += field(fmt::format("set shortName=\"{}\";", name), value);
    for (const int edition : {1, 2}) {
        const Frame frame = read_middle({make("levels.grib", edition, levels), make("surface.grib", edition, surface)});
        EXPECT_EQ(frame.u.values, (std::vector<double>{5, 7, 8, 8, 8})) << edition;
        EXPECT_EQ(frame.height(1, 0), 100);
    }
    scratch.write("levels.grib.923a8.idx", "cfgrib's index");
    const Outcome outcome = run_case(scratch, "'*.grib*'", "", "twoscale check");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_SAYS(outcome.text, "Wind at 100 m, u");
}

TEST_F(Grib, Era5AsDownloadedInBothEditions) {
    // Analyses on model levels in GRIB 2, and in GRIB 1 the surface, with each hour's stress from an earlier forecast.
    std::string levels =
        "set typeOfLevel=\"hybrid\"; set PVPresent=1; set pv={0,0,0,0,0,0,0,0, 0,0.93,0.95,0.96,0.97,0.98,0.99,1};";
    std::string surface;
    for (const int hour : {6, 12, 18}) {
        levels +=
            fmt::format("set dataTime={};", 100 * hour) + field("set shortName=\"lnsp\"; set level=1;", std::log(1e5));
        for (int level = 2; level <= 7; ++level) {
            levels += field(fmt::format("set shortName=\"u\"; set level={};", level), 8, 0.1) +
                      field("set shortName=\"v\";", 6) + field("set shortName=\"t\";", 288);
        }
        surface += field(fmt::format("set shortName=\"ewss\"; set stepType=\"accum\"; set stepRange=\"{}-{}\";",
                                     hour - 1, hour),
                         0.12 * 3600) +
                   field("set shortName=\"nsss\";", 0.09 * 3600) + field("set shortName=\"sshf\";", -50 * 3600);
    }
    const FileGroup files{make("levels.grib", 2, levels), make("surface.grib", 1, surface),
                          make("fixed.grib", 1, field("set dataDate=19790101; set shortName=\"z\";", 98.0665))};
    const Frame frame = read_middle(files, {}, 1);
    EXPECT_EQ(frame.time, march_10 + 12 * 3600);
    EXPECT_NEAR(frame.height(0, 0), -287 * 288 / 9.81 * std::log(0.995), 0.01);
    EXPECT_NEAR(frame.terrain(0, 0), 10, 1e-3);
    EXPECT_NEAR(frame.heat_flux(0, 0), 50, 1e-3);

    const Outcome outcome =
        run_case(scratch, "'*.grib'", "extractability: {zeta: 20}", "mpirun -n 2 twoscale hindcast");
    ASSERT_EQ(outcome.status, 0) << outcome.text;
    for (const std::size_t row : {0, 2}) {
        EXPECT_NEAR(scratch.table()["tau_w0"][row], 0.15, 1e-4);
        EXPECT_NEAR(scratch.table()["U_F0"][row], 10, 1e-3);
        EXPECT_TRUE(known(scratch.table()["X_uns0"][row]));
    }
    EXPECT_SAYS(scratch.must("twoscale couple case.yaml && ncdump -h out/farm_z0.nc"), "latitude = 7");
}

TEST_F(Grib, RowsFromTheNorthAndOneFileForEachLevel) {
    make("'f_[shortName]_[level]'", 2, on_heights());
    ASSERT_EQ(run_case(scratch, "f_*").status, 0);
    EXPECT_NEAR(scratch.table()["U_F0"][0], 10, 1e-3);
    const auto file = cf_weather({})({make("all", 2, on_heights())});
    const Footprint north{.window = {3, 6, 1, 1}, .share = {1}, .rotation = {0}, .layer_height = 375};
    Frame frame;
    file->read(0, {&north, 1}, {&frame, 1});
    EXPECT_NEAR(file->grid().centre.back().y, 55.15, 1e-6);
    EXPECT_NEAR(frame.u(0, 0), 8.3, 1e-4);
}

TEST_F(Grib, TheFlagSaysWhetherWindsFollowALambertGrid) {
    // On a cone that touches at 55°N, 20° from its meridian, the grid is turned by 20°·sin 55°.
    const std::string lambert =
        "set gridType=\"lambert\"; set Nx=7; set Ny=7; set jScansPositively=1; set shapeOfTheEarth=6;"
        "set latitudeOfFirstGridPointInDegrees=54.95; set longitudeOfFirstGridPointInDegrees=1.9; set LoVInDegrees=22;"
        "set LaDInDegrees=55; set Latin1InDegrees=55; set Latin2InDegrees=55; set DxInMetres=2000; set "
        "DyInMetres=2000;";
    const double turn = 20 * degree * std::sin(55 * degree);
    EXPECT_NEAR(read_middle({make("a", 2, on_heights("set uvRelativeToGrid=1;"), lambert)}).u(0, 0), 8, 1e-4);
    EXPECT_NEAR(read_middle({make("b", 2, on_heights("set uvRelativeToGrid=0;"), lambert)}).u(0, 0),
                8 * std::cos(turn) + 6 * std::sin(turn), 0.01);
}

TEST_F(Grib, Ensembles) {
    const std::string members = "set productDefinitionTemplateNumber=1;" + on_heights("set perturbationNumber=0;", 8) +
                                on_heights("set perturbationNumber=1;", 9);
    const FileGroup files{make("a", 2, members)};
    EXPECT_REFUSED_NAMING(read_middle(files), "ensemble-member", "cf.member");
    EXPECT_NEAR(read_middle(files, {.member = 1}).u(0, 0), 9, 1e-4);
}

TEST_F(Grib, RefusalsNameTheCause) {
    make("a", 2, on_heights());
    scratch.must("head -c -40 a > cut && cp $(codes_info -s)/reduced_gg_pl_32_grib2.tmpl reduced");
    EXPECT_REFUSED_AS(read_middle({scratch / "cut"}), "damaged-file");
    EXPECT_REFUSED_NAMING(read_middle({scratch / "reduced"}), "not-a-grid", "reduced_gg");
    EXPECT_REFUSED_AS(read_middle({make("s", 1, field("set shortName=\"sp\";", 1e5))}), "no-winds");
    const std::string moved = "set longitudeOfFirstGridPointInDegrees=2.7; set longitudeOfLastGridPointInDegrees=3.3;";
    EXPECT_REFUSED_AS(read_middle({scratch / "a", make("s", 1, moved + field("set shortName=\"sp\";", 1e5))}),
                      "different-grids");
}

TEST_F(Grib, EveryScanningModePutsEachValueInItsPlace) {
    // Snyder's cone that touches at 60°S, and his polar plane that is true at 60°, on a sphere of 6,371,229 m.
    const auto place = [](const std::string& type, int i, int j) -> Vec2 {
        if (type == "regular_ll") return {2 + 0.1 * i, 55 + 0.1 * j};
        const bool cone = type == "lambert";
        const double n = cone ? std::sin(60 * degree) : 1;
        const Vec2 at{-5e5 + 4e3 * i, 3e6 + 4e3 * j};
        const double tangent = std::tan(15 * degree) * std::pow(norm(at) / (6371229 * 0.5 / n), 1 / n);
        return {40 + std::atan2(at.x, at.y) / n / degree, 2 * std::atan(tangent) / degree - 90};
    };
    const std::string both =
        "set shapeOfTheEarth=6; set projectionCentreFlag=128; set LaDInDegrees=-60;"
        "set DxInMetres=4000; set DyInMetres=4000;";
    const std::map<std::string, std::string> grids{
        {"regular_ll", "set iDirectionIncrementInDegrees=0.1; set jDirectionIncrementInDegrees=0.1;"},
        {"lambert", both + "set LoVInDegrees=40; set Latin1InDegrees=-60; set Latin2InDegrees=-60;"},
        {"polar_stereographic", both + "set orientationOfTheGridInDegrees=40;"}};
    for (const auto& grid : grids) {
        const std::string& type = grid.first;
        std::string rules =
            fmt::format("set gridType=\"{}\"; set Ni=4; set Nj=3; {}", type, grid.second) +
            "set resolutionAndComponentFlags=56; set typeOfLevel=\"heightAboveGround\"; set bitsPerValue=24;";
        const std::array modes{0, 64, 128, 192, 32, 80, 240};
        for (const int mode : modes) {
            const auto point = [&](int along, int across) {
                const int i = (mode & 32) != 0 ? across : along;
                const int j = (mode & 32) != 0 ? along : across;
                return std::pair{(mode & 128) != 0 ? 3 - i : i, (mode & 64) != 0 ? j : 2 - j};
            };
            const int run = (mode & 32) != 0 ? 3 : 4;
            std::vector<std::string> values;
            for (int n = 0; n < 12; ++n) {
                const bool back = (mode & 16) != 0 && n / run % 2 == 1;
                const auto [i, j] = point(back ? run - 1 - n % run : n % run, n / run);
                values.push_back(fmt::format("{}.0", 5 + i + 4 * j));
            }
            const auto corner = [&](const char* which, std::pair<int, int> cell) {
                const Vec2 at = place(type, cell.first, cell.second);
                return fmt::format(
                    "set longitudeOf{0}GridPointInDegrees={1:.6f}; set latitudeOf{0}GridPointInDegrees={2:.6f};", which,
                    at.x, at.y);
            };
            rules += corner("First", point(0, 0)) +
                     (type == "regular_ll" ? corner("Last", point(run - 1, 12 / run - 1)) : "") +
                     fmt::format("set scanningMode={}; set values={{{}}};", mode, join(values));
            for (const int level : {20, 200, 600}) {
                for (const char* name : {"u", "v"})
                    rules +=
                        fmt::format("set level={}; set shortName=\"{}\"; write \"{}{}\";\n", level, name, type, mode);
            }
        }
        make("unused", 2, rules, "");
        for (const int mode : modes) {
            SCOPED_TRACE(type + std::to_string(mode));
            const auto file = cf_weather({})({scratch / (type + std::to_string(mode))});
            EXPECT_LT(norm(file->grid().centre.at(2 * 4 + 1) - place(type, 1, 2)), 1e-4);
            // The flag says that the winds follow the grid, so however that is turned they stay as they are.
            const Footprint cell{.window = {2, 1, 1, 1}, .share = {1}, .rotation = {0.3}, .layer_height = 375};
            Frame frame;
            file->read(0, {&cell, 1}, {&frame, 1});
            EXPECT_NEAR(frame.u(0, 0), 5 + 2 + 4 * 1, 1e-4);
        }
    }
    EXPECT_REFUSED_AS(read_middle({make("offset", 2, on_heights("set scanningMode=8;"))}), "unplaced-grid");
}

TEST_F(Grib, MomentumFluxIsKnownByItsNumbers) {
    const auto flux = [&](const std::string& keys, double seconds) {
        const std::string rules = keys + "set typeOfLevel=\"surface\"; set discipline=0; set parameterCategory=2;";
        return read_middle({make("f", 2,
                                 on_heights("set step=1;") + field(rules + "set parameterNumber=17;", -0.12 * seconds) +
                                     field("set parameterNumber=18;", -0.09 * seconds))});
    };
    for (const auto& [keys, seconds] :
         {std::pair{"set centre=78;", 1}, {"set stepType=\"accum\"; set stepRange=\"0-1\";", 3600}}) {
        const Frame frame = flux(keys, seconds);
        EXPECT_NEAR(frame.stress_x(0, 0), 0.12 * seconds, 1e-3) << keys;
        EXPECT_NEAR(frame.stress_y(0, 0), 0.09 * seconds, 1e-3) << keys;
    }
}

TEST_F(Grib, TurbulentStressIsKnownByItsNumbersAndOtherParametersAreNamedByThem) {
    const auto with = [&](const std::string& keys, int first, double seconds) -> FileGroup {
        const std::string rules = keys + "set typeOfLevel=\"surface\"; set discipline=0; set parameterCategory=2;";
        return {make("f", 2,
                     on_heights("set step=1;") +
                         field(rules + fmt::format("set parameterNumber={};", first), 0.12 * seconds) +
                         field(fmt::format("set parameterNumber={};", first + 1), 0.09 * seconds))};
    };
    for (const auto& [keys, seconds] : {std::pair{"", 1}, {R"(set stepType="accum"; set stepRange="0-1";)", 3600}}) {
        const CfOptions named{.variables = {{"stress_u", "param0.2.180"}, {"stress_v", "param0.2.181"}}};
        for (const Frame& frame :
             {read_middle(with(keys, 62, seconds)), read_middle(with(keys, 180, seconds), named)}) {
            EXPECT_NEAR(frame.stress_x(0, 0), 0.12 * seconds, 1e-3) << keys;
            EXPECT_NEAR(frame.stress_y(0, 0), 0.09 * seconds, 1e-3) << keys;
        }
        EXPECT_CODE_NAMING(cf_weather(named)({scratch / "f"})->notes, "assumed-unit", seconds > 1 ? "Pa s." : "Pa.");
    }
    const std::string local = "set table2Version=99; set centre=233; set indicatorOfParameter=";
    EXPECT_REFUSED_NAMING(read_middle({make("g", 1, field(local + "251;", 1) + field(local + "252;", 1))}), "no-winds",
                          "param99.251, param99.252");
}

TEST_F(Grib, FieldsThatCannotBeUsedAreNamed) {
    std::string levels = "set typeOfLevel=\"isobaricInhPa\";";
    for (const int level : {990, 970, 950}) {
        levels += field(fmt::format("set shortName=\"u\"; set level={};", level), 8) + field("set shortName=\"v\";", 6);
        if (level != 970) levels += field("set shortName=\"t\";", 288);
    }
    const std::string moved = "set longitudeOfFirstGridPointInDegrees=2.7; set longitudeOfLastGridPointInDegrees=3.3;";
    const std::string surface = field("set shortName=\"sp\";", 101300);
    const std::string aloft_file = make("a", 2, levels);
    EXPECT_CODE_NAMING(notes_of(cf_weather({})({aloft_file, make("s", 1, surface)})), "field-not-used",
                       "970 (isobaricInhPa)");
    for (const int edition : {1, 2}) {
        const std::string low = field("set shortName=\"10u\";", 5) + field("set shortName=\"10v\";", 4);
        EXPECT_REFUSED_NAMING(read_middle({aloft_file, make("s", edition, surface + moved + low)}), "different-grids",
                              edition == 1 ? "10u" : "u (heightAboveGround 10)");
    }
    EXPECT_REFUSED_NAMING(read_middle({make("b", 2, levels + field("set shortName=\"u\"; set level=900;", 8))}),
                          "missing-component", "900");
}

TEST_F(Grib, OtherProjectionsThatEcCodesCannotPlaceAreRefused) {
    const std::string mercator =
        "set gridType=\"mercator\"; set Ni=7; set Nj=7; set shapeOfTheEarth=6; set LaDInDegrees=55;"
        "set latitudeOfFirstGridPointInDegrees=54.95; set longitudeOfFirstGridPointInDegrees=1.9;"
        "set DiInMetres=2000; set DjInMetres=2000; set jScansPositively=";
    EXPECT_NEAR(read_middle({make("a", 2, on_heights(), mercator + "1;")}).u(0, 0), 8, 1e-3);
    EXPECT_REFUSED_AS(read_middle({make("b", 2, on_heights(), mercator + "0;")}), "unplaced-grid");
    // No point can be put beyond the pole, where this header has its first.
    const std::string azimuthal =
        "set gridType=\"lambert_azimuthal_equal_area\"; set Nx=7; set Ny=7; set shapeOfTheEarth=6;"
        "set jScansPositively=1; set standardParallelInDegrees=52; set centralLongitudeInDegrees=10;"
        "set xDirectionGridLengthInMillimetres=2000000; set yDirectionGridLengthInMillimetres=2000000;"
        "set latitudeOfFirstGridPointInDegrees=95; set longitudeOfFirstGridPointInDegrees=1.9;";
    EXPECT_REFUSED_AS(read_middle({make("c", 2, on_heights(), azimuthal)}), "unplaced-grid");
}

}  // namespace twoscale::testing
