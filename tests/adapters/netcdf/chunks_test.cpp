#include <cmath>

#include "adapters/netcdf/dataset.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Dataset, DirectReadsGiveTheLibrarysBytesAndInflateEachChunkOnce) {
    const Scratch scratch;
    scratch.must(
        "cp $EXAMPLE/control/* in.nc; for k in 1 2 5; do nccopy -k $k in.nc $k.nc; done; ncpdq -O -v U in.nc "
        "packed.nc; ncks -4 -L 0 in.nc plain.nc;"
        "ncks -4 -L 2 --cnk_plc=all --cnk_dmn Time,1 --cnk_dmn bottom_top,12 --cnk_dmn south_north,8 --cnk_dmn "
        "west_east_stag,9 in.nc chunked.nc");
    for (const std::string name : {"in.nc", "1.nc", "2.nc", "5.nc", "packed.nc", "plain.nc", "chunked.nc"}) {
        Dataset direct(scratch / name);
        Dataset library(scratch / name, false);
        std::vector<double> first(5 * 9 * 11);
        std::vector<double> second(12 * 16 * 17);
        direct.read(*direct.find("U"), std::vector<Slab>{{{30, 2, 3, 4}, {1, 5, 9, 11}, first.data()},
                                                         {{30}, {1, 12, 16, 17}, second.data()}});
        EXPECT_EQ(first, library.read(*library.find("U"), {30, 2, 3, 4}, {1, 5, 9, 11})) << name;
        EXPECT_EQ(second, library.read(*library.find("U"), {30}, {1, 12, 16, 17})) << name;
        EXPECT_TRUE(name != "chunked.nc" || direct.chunks_inflated() == 4) << direct.chunks_inflated();
    }
    scratch.must(
        "ncks -3 --hdr_pad 9000 in.nc padded.nc; ncks -6 --fix_rec_dmn Time in.nc fixed.nc; head -c 300 1.nc > "
        "head.nc");
    Dataset open(scratch / "fixed.nc");
    EXPECT_FALSE(Dataset(scratch / "padded.nc").ends_in_partial_record());
    scratch.must("truncate -s -8 1.nc 2.nc 5.nc chunked.nc padded.nc fixed.nc");
    EXPECT_REFUSED_AS(open.read_all(*open.find("U")), "file-changed");
    for (const char* name : {"1.nc", "2.nc", "5.nc", "chunked.nc", "padded.nc", "fixed.nc", "head.nc"})
        EXPECT_REFUSED_AS(Dataset(scratch / name), "damaged-file");
}

TEST(Dataset, DeflatedVariablesAreDescribedAsTheLibraryDescribesThem) {
    const Scratch scratch;
    scratch.write("a.cdl", R"(netcdf a {dimensions: t=UNLIMITED; y=2; x=2; variables:
        float packed(t,x,y); packed:scale_factor=2.f; packed:missing_value=3s,4s; packed:units=" m "; packed:empty="";
        double listed(y,x); string listed:units="Hours Since 2024-01-01"; float shorter(t,y,x); char stamps(t,x); :title="A"; :dx=2.5f;
        packed:_DeflateLevel=1; packed:_Shuffle="true"; listed:_DeflateLevel=1; listed:_Shuffle="true"; shorter:_DeflateLevel=1;
        data: packed=1,2,3,4,5,6,7,8; listed=1,2,3,4; stamps="ab","cd";})");
    scratch.must("ncgen -k nc4 a.cdl -o a.nc");
    for (const std::vector<std::string>& known : {std::vector<std::string>{}, {"t", "y", "x", "z"}, {"t", "packed"}}) {
        Dataset file(scratch / "a.nc", true, known);
        EXPECT_EQ(file.read_strings(*file.find("stamps")), (std::vector<std::string>{"ab", "cd"}));
        EXPECT_EQ(file.text(nullptr, "title"), "A");
        EXPECT_EQ(file.number(nullptr, "dx"), 2.5);
        EXPECT_EQ(file.find("absent"), nullptr);
        const Variable& packed = *file.find("packed");
        EXPECT_EQ(packed.dimensions, (std::vector<std::string>{"t", "x", "y"}));
        EXPECT_EQ(file.text(&packed, "units"), "m");
        EXPECT_EQ(file.text(&packed, "empty"), "");
        const std::vector<double> values = file.read_all(packed);
        EXPECT_EQ(values[1], 4);
        EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[3]));
        EXPECT_EQ(file.text(file.find("listed"), "units"), "hours since 2024-01-01");
        EXPECT_EQ(file.read_all(*file.find("listed")), (std::vector<double>{1, 2, 3, 4}));
        EXPECT_EQ(file.find("shorter")->shape, (std::vector<std::size_t>{2, 2, 2}));
        EXPECT_EQ(file.find("x"), nullptr);
        EXPECT_EQ(file.variables().size(), 4U);
        EXPECT_EQ(packed.id < 0, known.size() == 4) << "described without the library";
    }
}

TEST(Dataset, ClassicNamesThatAreTooLongForTheLibraryAreRefused) {
    const Scratch scratch;
    scratch.write("a.cdl", R"(netcdf a {:title="A";})");
    scratch.must("ncgen -k classic a.cdl -o a.nc");
    std::string bytes = scratch.read("a.nc");
    // The name's length, 0x0258, comes before it.
    bytes.replace(bytes.find("title") - 2, 10, "\x02\x58" + std::string(600, 'a'));
    EXPECT_REFUSED_AS(Dataset(scratch.write("long.nc", bytes)), "damaged-file");
}

TEST(Dataset, AbsurdSizesAreRefused) {
    const Scratch scratch;
    scratch.write("big.cdl",
                  "netcdf big {dimensions: z=9; y=900000; x=900000; variables: float U(z,y,x), V(z,y,x), P(z,y,x), "
                  "PB(z,y,x), PH(z,y,x), PHB(z,y,x), T(z,y,x);}");
    scratch.write("case.yaml", "control: big.nc\nfarms: [{name: a, turbines: t.csv}]\n");
    const Outcome outcome = scratch.run("ncgen -k nc4 big.cdl -o big.nc && twoscale check case.yaml");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_CODE(outcome.text, "file-too-large");
}

}  // namespace twoscale::testing
