#include <twoscale.h>

#include <numeric>

#include "tests/support/expect.hpp"
#include "tests/support/synthetic_mesh.hpp"

namespace twoscale::testing {

/// One process that lists the cells of the made-up mesh from the last to the first, in double precision.
class ListHost : public ::testing::Test {
protected:
    static constexpr int count = SyntheticMesh::cells;

    void SetUp() override {
        SyntheticMesh().write(scratch / "control.nc");
        SyntheticMesh::write_case(scratch / "");
        scratch.must("printf '    representation: drag\\ninternal: {model: constant, ct_star: 0.75}\\n' >> case.yaml");
        ASSERT_EQ(twoscale_open_fortran((scratch / "case.yaml").c_str(), count, 1, nullptr, &coupler), TWOSCALE_OK)
            << twoscale_last_error();
        std::iota(numbers.rbegin(), numbers.rend(), 0);
        for (const int number : numbers) {
            const Vec2 at = SyntheticMesh::position_of(number);
            const double turn = (at.x - SyntheticMesh::meridian) * degree;
            east.push_back(8 * std::cos(turn));
            north.push_back(-8 * std::sin(at.y * degree) * std::sin(turn));
        }
    }
    void TearDown() override { twoscale_close(coupler); }
    twoscale_status update(int value_size = sizeof(double)) {
        std::array constants{50.0, 1.2, 0.3, 2e-4};
        const twoscale_cells cells{static_cast<int>(numbers.size()),
                                   numbers.data(),
                                   10,
                                   value_size,
                                   {east.data(), 1},
                                   {north.data(), 1},
                                   {constants.data()},
                                   {&constants[1]},
                                   {&constants[2]},
                                   {&constants[3]},
                                   {z0.data(), 1}};
        return twoscale_update_cells(coupler, "2024-03-10_04:00:00", &cells);
    }

    Scratch scratch;
    twoscale_coupler* coupler = nullptr;
    std::vector<int> numbers = std::vector<int>(count);
    std::vector<double> east, north;
    std::vector<double> z0 = std::vector<double>(count);
};

TEST_F(ListHost, GetsTheDragOfTheTurbinesInEachCell) {
    ASSERT_EQ(update(), TWOSCALE_OK) << twoscale_last_error();
    twoscale_state state{};
    ASSERT_EQ(twoscale_farm_state(coupler, 0, &state), TWOSCALE_OK);
    EXPECT_NEAR(state.beta, 8.0 / 9, 1e-5);
    std::vector<std::array<double, 4>> cells(count);
    twoscale_cell_rotors rotors{
        count, sizeof(double), {cells[0].data(), 4}, {&cells[0][1], 4}, {&cells[0][2], 4}, {&cells[0][3], 4}};
    ASSERT_EQ(twoscale_rotor_drag_cells(coupler, &rotors), TWOSCALE_OK) << twoscale_last_error();
    EXPECT_EQ(cells.front(), (std::array<double, 4>{}));
    double thrust = 0;
    for (int n = 0; n < count; ++n) {
        // The map of the lattice stretches a hexagon's area by the fourth power of this.
        const int row = numbers[n] / 29 - 14;
        const Vec2 even = 2000 * Vec2{numbers[n] % 29 - 14 + row / 2.0, row * std::sqrt(0.75)};
        thrust += cells[n][0] * 4e6 * std::sqrt(0.75) / std::pow(norm(Vec2{1, 0} - 6e-6 * even), 4);
    }
    EXPECT_NEAR(thrust / (0.75 * 36 * pi * 14400), 1, 2e-3);
    EXPECT_EQ(cells[count / 2][1], 150);
    --rotors.count;
    EXPECT_EQ(twoscale_rotor_drag_cells(coupler, &rotors), TWOSCALE_BAD_INPUT);
}

TEST_F(ListHost, ABadListIsRefused) {
    const auto refusal = [&](int value_size) {
        return update(value_size) == TWOSCALE_BAD_INPUT ? twoscale_last_error() : "(accepted)";
    };
    EXPECT_CODE(refusal(2), "bad-host-fields");
    for (const int number : {count, -1, 5}) {
        numbers.front() = number;
        EXPECT_CODE_NAMING(refusal(8), "bad-host-cells", std::to_string(number));
    }
    numbers.front() = count - 1;
    numbers.resize(count / 2);
    EXPECT_CODE_NAMING(refusal(8), "bad-host-fields", "Test");
    EXPECT_EQ(twoscale_update_cells(coupler, "2024-03-10_04:00:00", nullptr), TWOSCALE_BAD_INPUT);
}

}  // namespace twoscale::testing
