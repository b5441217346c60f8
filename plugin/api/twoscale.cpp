#include "plugin/api/twoscale.h"

#include "coupler/core/version.hpp"
#include "plugin/api/floating_point.hpp"
#include "plugin/api/inline_coupler.hpp"
#include "plugin/api/mpi_state.hpp"

struct twoscale_coupler {
    std::unique_ptr<twoscale::Communicator> comm;
    std::unique_ptr<twoscale::InlineCoupler> work;
};

namespace {

thread_local std::string last_error;

twoscale_status fail(twoscale_status status, const char* message) noexcept {
    try {
        last_error = message;
    } catch (const std::bad_alloc&) {
        last_error.clear();
    }
    return status;
}

/// The one place where exceptions become status codes.
template <class Work>
twoscale_status guarded(Work work) noexcept {
    const twoscale::WithoutTraps without_traps;
    try {
        work();
        return TWOSCALE_OK;
    } catch (const twoscale::InputError& error) {
        return fail(TWOSCALE_BAD_INPUT, error.what());
    } catch (const std::exception& error) {
        return fail(TWOSCALE_FAILURE, twoscale::message_of(error));
    } catch (...) {
        return fail(TWOSCALE_FAILURE, "an unknown failure");
    }
}

void require(bool holds, const char* fault) {
    if (!holds) throw twoscale::InputError("bad-call", fault, "See twoscale.h.");
}

template <class Patch>
twoscale::Window window_of(const Patch& patch) {
    return {patch.i_first, patch.j_first, patch.nx, patch.ny};
}

twoscale::HostField field_of(const twoscale_field& field, int value_size) {
    return {field.data, value_size, field.stride_i, field.stride_j, field.stride_k};
}

twoscale::HostField field_of(const twoscale_cell_field& field, int value_size) {
    return {field.data, value_size, field.stride_cell, 0, field.stride_level};
}

template <class Cells>
twoscale::HostAir air_of(const Cells& cells, int size) {
    return {field_of(cells.u, size),
            field_of(cells.v, size),
            field_of(cells.thickness, size),
            field_of(cells.density, size),
            field_of(cells.friction_velocity, size),
            field_of(cells.bare_z0, size),
            field_of(cells.z0, size)};
}

template <class Rotors>
twoscale::HostRotors rotors_of(const Rotors& rotors, int size) {
    return {field_of(rotors.drag, size), field_of(rotors.hub_height, size), field_of(rotors.diameter, size),
            field_of(rotors.layer_height, size)};
}

/// Null arguments go on as bad ones, so that the other ranks hear of them.
twoscale_status update(twoscale_coupler* coupler, const char* time, const twoscale::HostCells& cells,
                       const twoscale::HostAir& air) {
    if (coupler == nullptr) return fail(TWOSCALE_BAD_INPUT, "twoscale_update was given a null handle");
    return guarded(
        [&] { coupler->comm->run_job([&] { coupler->work->update(time != nullptr ? time : "", cells, air); }); });
}

}  // namespace

twoscale_status twoscale_open(const char* case_path, int nx, int ny, MPI_Comm communicator,
                              twoscale_coupler** coupler) {
    const int number = twoscale::mpi_runs() ? MPI_Comm_c2f(communicator) : 0;
    return twoscale_open_fortran(case_path, nx, ny, &number, coupler);
}

twoscale_status twoscale_open_fortran(const char* case_path, int nx, int ny, const int* communicator,
                                      twoscale_coupler** coupler) {
    if (coupler != nullptr) *coupler = nullptr;
    if (case_path == nullptr || coupler == nullptr)
        return fail(TWOSCALE_BAD_INPUT, "twoscale_open was given a null pointer");
    return guarded([&] {
        require(communicator == nullptr || (twoscale::mpi_runs() && MPI_Comm_f2c(*communicator) != MPI_COMM_NULL),
                "twoscale_open was given a communicator that is null, or MPI is not running");
        auto handle = std::make_unique<twoscale_coupler>();
        handle->comm = communicator != nullptr ? std::make_unique<twoscale::Communicator>(*communicator)
                                               : std::make_unique<twoscale::Communicator>();
        handle->comm->run_job(
            [&] { handle->work = std::make_unique<twoscale::InlineCoupler>(*handle->comm, case_path, nx, ny); });
        *coupler = handle.release();
    });
}

twoscale_status twoscale_check_place(twoscale_coupler* coupler, int i, int j, double latitude, double longitude) {
    if (coupler == nullptr) return fail(TWOSCALE_BAD_INPUT, "twoscale_check_place was given a null handle");
    return guarded([&] { coupler->comm->run_job([&] { coupler->work->check_place(i, j, {longitude, latitude}); }); });
}

const char* twoscale_next_warning(twoscale_coupler* coupler) {
    return coupler != nullptr ? coupler->work->take_warning() : nullptr;
}

twoscale_status twoscale_update(twoscale_coupler* coupler, const char* time, const twoscale_patch* patch) {
    const twoscale_patch given = patch != nullptr ? *patch : twoscale_patch{0, 0, 1, 1};
    return update(coupler, time, {window_of(given), {}, given.levels}, air_of(given, sizeof(float)));
}

twoscale_status twoscale_update_cells(twoscale_coupler* coupler, const char* time, const twoscale_cells* cells) {
    if (cells == nullptr || cells->count < 0 || (cells->count > 0 && cells->numbers == nullptr))
        return twoscale_update(coupler, time, nullptr);
    return update(coupler, time, {{}, {cells->numbers, static_cast<std::size_t>(cells->count)}, cells->levels},
                  air_of(*cells, cells->value_size));
}

twoscale_status twoscale_rotor_drag(twoscale_coupler* coupler, const twoscale_rotors* rotors) {
    if (coupler == nullptr || rotors == nullptr)
        return fail(TWOSCALE_BAD_INPUT, "twoscale_rotor_drag was given a null pointer");
    return guarded([&] {
        coupler->work->give_rotor_drag(twoscale::HostLayout({window_of(*rotors)}), rotors_of(*rotors, sizeof(float)));
    });
}

twoscale_status twoscale_rotor_drag_cells(twoscale_coupler* coupler, const twoscale_cell_rotors* rotors) {
    if (coupler == nullptr || rotors == nullptr)
        return fail(TWOSCALE_BAD_INPUT, "twoscale_rotor_drag_cells was given a null pointer");
    return guarded([&] {
        const std::optional<twoscale::HostLayout>& layout = coupler->work->layout();
        require(layout && layout->lists(rotors->count),
                "twoscale_rotor_drag_cells was not given the cells of the last twoscale_update_cells");
        if (layout) coupler->work->give_rotor_drag(*layout, rotors_of(*rotors, rotors->value_size));
    });
}

twoscale_status twoscale_farm_state(const twoscale_coupler* coupler, int farm, twoscale_state* state) {
    if (coupler == nullptr || state == nullptr)
        return fail(TWOSCALE_BAD_INPUT, "twoscale_farm_state was given a null pointer");
    return guarded([&] {
        require(farm >= 0 && farm < static_cast<int>(coupler->work->states().size()),
                "the case has no farm of that number");
        const twoscale::Steering& now = coupler->work->states()[farm];
        *state = {now.beta, now.ct_star, now.power, now.z0, now.saturated ? 1 : 0};
    });
}

void twoscale_close(twoscale_coupler* coupler) {
    delete coupler;
}

const char* twoscale_last_error(void) {
    return last_error.c_str();
}

const char* twoscale_version(void) {
    return twoscale::version();
}
