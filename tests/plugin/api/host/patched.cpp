// A host of 20 × 20 cells that divides them anew every few steps, and makes some mistakes. Each rank writes all that it
// is told to log.RANKS.RANK, which must not depend on either number.

#include <twoscale.h>

#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

namespace {

constexpr int side = 20;
constexpr int cells = side * side;
constexpr int most_levels = 10;

enum Mistake { None, NotFinite, Short, Gap, NullField, NoDate };

/// Rows; columns from the east; all on the last rank; blocks.
twoscale_patch patch_of(int scheme, int rank, int ranks) {
    const auto cut = [](int part, int parts) { return part * side / parts; };
    const int across = scheme == 1 ? ranks : scheme == 3 && ranks % 2 == 0 ? 2 : 1;
    const int down = ranks / across;
    const int i = across - 1 - rank % across;
    const int j = rank / across;
    // Eight levels just reach the top of the farm layer.
    if (scheme == 2) return rank == ranks - 1 ? twoscale_patch{0, 0, side, side, 8} : twoscale_patch{};
    return {cut(i, across), cut(j, down), cut(i + 1, across) - cut(i, across), cut(j + 1, down) - cut(j, down),
            most_levels - rank % 3};
}

struct Model {
    int rank = 0;
    int ranks = 1;
    twoscale_coupler* coupler = nullptr;
    std::FILE* log = nullptr;
    /// z0, and then the four fields of the rotors.
    std::vector<float> given = std::vector<float>(std::size_t{5} * cells);

    void step(int number, Mistake mistake = None);
    void report(twoscale_status status) const;
};

void Model::step(int number, Mistake mistake) {
    twoscale_patch patch = patch_of(number / 2 % 4, rank, ranks);
    if (mistake == Gap && patch.i_first + patch.nx == side) patch.nx -= 5;
    // Six fields, with no value outside the patch.
    std::vector<float> air(std::size_t{6} * most_levels * cells, NAN);
    std::vector<float> own(given.size());
    for (int j = patch.j_first; j < patch.j_first + patch.ny; ++j) {
        for (int i = patch.i_first; i < patch.i_first + patch.nx; ++i) {
            const int cell = j * side + i;
            const double ripple = std::sin(0.7 * i + 1.3 * j + number);
            own[cell] = given[cell];
            for (int k = 0; k < patch.levels; ++k) {
                float* value = &air[std::size_t{6} * (k * cells + cell)];
                value[0] = static_cast<float>(7 + 0.2 * k + ripple);
                value[1] = static_cast<float>(2 - 0.1 * i + 0.3 * ripple);
                value[2] = static_cast<float>(mistake == Short && j > 10 ? 20 : 50 + ripple);
                value[3] = mistake == NotFinite && j == 14 && k == 3 ? NAN : static_cast<float>(1.2 - 0.005 * k);
                value[5] = static_cast<float>(2e-4 + 1e-5 * ripple);
                value[4] = 0.4F * value[0] / std::log1p(25 / std::fmax(given[cell], value[5]));
            }
        }
    }
    const int first = patch.j_first * side + patch.i_first;
    int field = 0;
    for (twoscale_field* to :
         {&patch.u, &patch.v, &patch.thickness, &patch.density, &patch.friction_velocity, &patch.bare_z0})
        *to = {&air[6 * first + field++], 6, 6 * side, 6 * cells};
    const auto plane = [&](int n) { return twoscale_field{&own[n * cells + first], 1, side}; };
    patch.z0 = mistake == NullField && rank == ranks - 1 ? twoscale_field{} : plane(0);

    const char* time = mistake == NoDate && rank == ranks / 2 ? "noon" : "2024-03-10_00:00:30";
    twoscale_status status = twoscale_update(coupler, time, &patch);
    if (status == TWOSCALE_OK) {
        const twoscale_rotors rotors{patch.i_first, patch.j_first, patch.nx, patch.ny,
                                     plane(1),      plane(2),      plane(3), plane(4)};
        status = twoscale_rotor_drag(coupler, &rotors);
        MPI_Allreduce(own.data(), given.data(), 5 * cells, MPI_FLOAT, MPI_SUM, MPI_COMM_WORLD);
    }
    report(status);
}

void Model::report(twoscale_status status) const {
    std::fprintf(log, "status %d %s\n", status, status == TWOSCALE_OK ? "" : twoscale_last_error());
    if (status != TWOSCALE_OK) return;
    twoscale_state state{};
    for (int farm = 0; twoscale_farm_state(coupler, farm, &state) == TWOSCALE_OK; ++farm)
        std::fprintf(log, "farm %a %a %a %a %d\n", state.beta, state.ct_star, state.power, state.z0, state.saturated);
    for (int n = 0; n < 5 * cells; ++n) {
        if (given[n] != 0) std::fprintf(log, "%s %d %a\n", n < cells ? "z0" : "rotors", n, given[n]);
    }
}

}  // namespace

int main(int count, char** arguments) {
    MPI_Init(&count, &arguments);
    Model model;
    MPI_Comm_rank(MPI_COMM_WORLD, &model.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &model.ranks);
    model.log = std::fopen(("log." + std::to_string(model.ranks) + "." + std::to_string(model.rank)).c_str(), "w");
    const auto open = [&] {
        twoscale_close(model.coupler);
        if (twoscale_open("case.yaml", side, side, MPI_COMM_WORLD, &model.coupler) == TWOSCALE_OK) return;
        std::puts(twoscale_last_error());
        MPI_Abort(MPI_COMM_WORLD, 2);
    };
    open();
    for (int number = 0; number < 9; ++number) model.step(number);
    while (const char* text = twoscale_next_warning(model.coupler)) std::printf("%d: %s\n", model.rank, text);
    if (model.ranks > 1) open();  // a restart
    for (const Mistake mistake : {NotFinite, Short, Gap, NullField, NoDate, None}) model.step(14, mistake);
    twoscale_close(model.coupler);
    std::fclose(model.log);
    MPI_Finalize();
}
