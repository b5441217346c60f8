#include "adapters/wrf/fitch_files.hpp"

#include "adapters/wrf/namelist.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

TEST(FitchFiles, AListIsReadAsFortranReadsIt) {
    const std::vector<Vec2> expected{{2, 55}, {2.5, 55}, {55, 55}};
    for (const char* text : {"55 2 1\n55 2.5 1\n55 55 12\n", "55.,2.,1,Hornsea\n5.5d1\t.25+1 1 7 ! T2\n2*55 12 / 3\n",
                             "55 2\n1\n\n55,\n2.5, 1\n55 55 12"}) {
        const LayoutFile file = parse_fitch_positions(text, "windturbines.txt");
        EXPECT_EQ(file.points, expected) << text;
        EXPECT_EQ(file.labels, (std::vector<std::string>{"1", "1", "12"})) << text;
    }
    const LayoutFile cells = parse_fitch_positions("21 30 1\n", "windturbines-ij.txt");
    EXPECT_TRUE(cells.cells && !cells.geographic && cells.points.at(0) == (Vec2{21, 30}));
}

TEST(FitchFiles, AListThatWrfWouldMisreadIsRefusedByLine) {
    const auto refusal_of = [](const std::string& list) {
        return REFUSAL(parse_fitch_positions(list, "windturbines.txt"));
    };
    EXPECT_CODE_NAMING(refusal_of("55 2 1\n55 2\n55 3 1\n"), "too-few-numbers", "txt:2");
    EXPECT_CODE_NAMING(refusal_of("55,,1\n"), "too-few-numbers", "txt:1");
    EXPECT_CODE_NAMING(refusal_of("lat lon type\n55 2 1\n"), "too-few-numbers", "txt:1");
    EXPECT_CODE_NAMING(refusal_of("55,1 2,3 1\n55 2 1.5\n"), "bad-fitch-row", "txt:2");
    EXPECT_CODE(refusal_of("120 55 1\n"), "bad-fitch-row");
    EXPECT_REFUSED_AS(parse_fitch_positions("55.1 2.3 1\n", "windturbines-ij.txt"), "bad-fitch-row");
}

TEST(FitchFiles, ATableEndsAtItsDeclaredRowAndSaysIfMoreFollow) {
    const std::string rows =
        " rows\n90. 126. 0.13 5 hub, rotor\n4 0.8 200\n11 0.8 4500 0.45\n11 0.7 5000\n25 0.1 5000\n";
    Account account;
    const TurbineType type = parse_fitch_table("4" + rows + "From the maker's sheet, 2020\n", "t.tbl", account);
    EXPECT_TRUE(account.warnings.all().empty());
    EXPECT_EQ(type.power, (std::vector<double>{2e5, 4.5e6, 5e6, 5e6}));
    EXPECT_NEAR(type.ct_at(11.001), 0.7, 1e-3);
    EXPECT_EQ((std::vector<double>{type.hub_height, type.diameter, type.standing_ct}),
              (std::vector<double>{90, 126, 0.13}));
    EXPECT_EQ(parse_fitch_table("3" + rows, "t.tbl", account).speed.size(), 3);
    EXPECT_CODE_NAMING(account.warnings, "extra-lines", "t.tbl:6: more rows follow the 3");
    EXPECT_REFUSED_AS(parse_fitch_table("5" + rows, "t.tbl", account), "too-few-numbers");
    EXPECT_REFUSED_AS(parse_fitch_table("speed ct power\n", "t.tbl", account), "too-few-numbers");
}

TEST(FitchFiles, ALongTableIsThinnedToWhatWrfHasRoomFor) {
    const TurbineType type = simple_turbine();
    const auto files = fitch_files({{type}, {{{362, 55}, 0}}});
    EXPECT_EQ(files.at(0).second, "55.000000 2.000000 1\n");
    Account account;
    const TurbineType thinned = parse_fitch_table(files.at(1).second, files.at(1).first, account);
    EXPECT_EQ(thinned.speed.size(), 100);
    for (const double wind : {3.3, 7.7, 10.3, 12.1, 24.9}) {
        EXPECT_NEAR(thinned.power_at(wind), type.power_at(wind), 1e4);
        EXPECT_NEAR(thinned.ct_at(wind), type.ct_at(wind), 1e-3);
    }
}

TEST(Namelist, GivesAKeysValuesForEachDomain) {
    EXPECT_EQ(namelist_numbers("&physics\n! windfarm_opt = 2\n windfarm_opt\t = 0, 1, ! nest\n windfarm_ij = 1\n/\n",
                               "windfarm_opt"),
              (std::vector<double>{0, 1}));
    EXPECT_EQ(namelist_numbers("&PHYSICS\n WINDFARM_OPT= 2*2          ,\n 0,\n MY_WINDFARM_OPT=7,\n", "windfarm_opt"),
              (std::vector<double>{2, 2, 0}));
    EXPECT_TRUE(namelist_numbers("&physics\n/\n", "windfarm_ij").empty());
}

TEST(Namelist, UsualFormsAreReadAndOthersRefused) {
    for (const auto& [text, values] : std::vector<std::pair<std::string, std::vector<double>>>{
             {"&physics\n windfarm_opt(1) = 2\n/", {2}},
             {"&physics windfarm_opt=1,1,1, Windfarm_Opt( 2 )=2,x=3/", {1, 2, 1}},
             {"&physics windfarm_opt\n=\n1 ! it's on\n, 2 /", {1, 2}},
             {"windfarm_opt = 2\n&physics windfarm_opt = 1\n/\nold: windfarm_opt = 2", {1}},
             {"&physics a='x/y!', b=\"it's \"\" windfarm_opt=2\" windfarm_opt=1 c='windfarm_opt=2' /", {1}},
             {"$PHYSICS windfarm_opt=1 $END windfarm_opt=2", {1}},
             {"&physics\r\n windfarm_opt=1\r\n&end\r\n windfarm_opt=2", {1}},
             {"! &physics windfarm_opt=2 /\n&physics_old windfarm_opt=2 /\n&physics / &physics windfarm_opt=2 /", {}}})
        EXPECT_EQ(namelist_numbers(text, "windfarm_opt"), values) << text;
    for (const char* text :
         {"&physics windfarm_opt = two /", "&physics windfarm_opt(0) = 1 /", "windfarm_opt = 2",
          "&physics windfarm_opt(2:3) = 2*1 /", "&physics windfarm_opt = ,2 /", "&physics windfarm_opt = 1,,2 /",
          "&physics windfarm_opt = 2*,2 /", "&physics windfarm_opt = 999999999*1 /"})
        EXPECT_REFUSED_AS(namelist_numbers(text, "windfarm_opt"), "unreadable-namelist");
}

TEST(FitchFiles, ACommentAtWhichWrfWouldStopGetsAWarning) {
    const LayoutFile file = parse_fitch_positions("55 2 1 # T1\n#55 3 1\n55 4 1\n # end\n", "windturbines.txt");
    ASSERT_EQ(file.account.warnings.all().size(), 1);
    EXPECT_CODE_NAMING(file.account.warnings.all()[0], "commented-rows",
                       "windturbines.txt:2: 2 line(s) that open with #");
    Account account;
    const std::string table = "2\n90 126 0.13 5\n4 0.8 200\n25 0.1 5000\n# WRF never gets here\n";
    static_cast<void>(parse_fitch_table(table, "t.tbl", account));
    EXPECT_TRUE(account.warnings.all().empty());
    static_cast<void>(parse_fitch_table("# NREL\n" + table, "t.tbl", account));
    EXPECT_CODE_NAMING(account.warnings.all().at(0), "commented-rows", "t.tbl:1: 1 line(s) that open with #");
}

}  // namespace twoscale::testing
