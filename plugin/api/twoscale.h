/* In-line coupling: a running weather model hands over its patch of the grid, or a list of cells, and gets back the
 * farms' roughness.
 *
 * Every call but twoscale_last_error, twoscale_version, twoscale_next_warning, the two twoscale_rotor_drag calls and
 * twoscale_farm_state is collective over the communicator given at opening, and returns the same status on every rank.
 * No call throws, exits or prints. A handle serves one thread at a time. The host's floating-point traps are off
 * during a call, and its traps and flags are as they were afterwards. */
#ifndef TWOSCALE_H
#define TWOSCALE_H

#ifndef TWOSCALE_WITHOUT_MPI
#include <mpi.h>
#endif
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct twoscale_coupler twoscale_coupler;

typedef enum twoscale_status { TWOSCALE_OK = 0, TWOSCALE_FAILURE = 1, TWOSCALE_BAD_INPUT = 2 } twoscale_status;

/* An array of the host's, in any order in memory. Its value at (i, j, k), counted from the patch's first cell and the
 * lowest level, is data[i * stride_i + j * stride_j + k * stride_k]. */
typedef struct twoscale_field {
    float* data;
    ptrdiff_t stride_i;
    ptrdiff_t stride_j;
    ptrdiff_t stride_k;
} twoscale_field;

/* The cells that this rank owns, without halos. The ranks' patches must not overlap; one may be empty, and they may
 * change from one call to the next. All values are at cell centres, in SI units. */
typedef struct twoscale_patch {
    int i_first; /* counted from 0 in the whole grid */
    int j_first;
    int nx;
    int ny;
    int levels;
    twoscale_field u; /* wind along the grid's axes */
    twoscale_field v;
    twoscale_field thickness; /* of each layer, from the surface up */
    twoscale_field density;
    twoscale_field friction_velocity; /* that the surface scheme made of the last z0 */
    twoscale_field bare_z0;           /* the roughness of the surface without the farm */
    twoscale_field z0; /* in: what the last call gave, or 0. Out: the farm's roughness, 0 where it adds none.
                          Cells away from the farms are left alone. */
} twoscale_patch;

/* The same cells, for farms with `representation: drag`. All four fields are written, and only in those farms' cells.
 */
typedef struct twoscale_rotors {
    int i_first;
    int j_first;
    int nx;
    int ny;
    twoscale_field
        drag; /* the thrust per area to take, over half the density times the square of the column's mean wind */
    twoscale_field hub_height; /* with the next, the layers to take it from */
    twoscale_field diameter;
    twoscale_field layer_height; /* up to which that wind and density are averaged */
} twoscale_rotors;

/* An array over a list of cells. Its value for the n-th cell at level k, both from 0, is element
 * n * stride_cell + k * stride_level of data. */
typedef struct twoscale_cell_field {
    void* data;
    ptrdiff_t stride_cell;
    ptrdiff_t stride_level;
} twoscale_cell_field;

/* The cells that this rank owns, in any order, with the fields of a twoscale_patch. On a mesh, u and v point east and
 * north. On a grid, cell (i, j) has the number j * nx + i. */
typedef struct twoscale_cells {
    int count;
    const int* numbers; /* counted from 0 in the whole mesh */
    int levels;
    int value_size; /* sizeof(float) or sizeof(double), for all the fields */
    twoscale_cell_field u;
    twoscale_cell_field v;
    twoscale_cell_field thickness;
    twoscale_cell_field density;
    twoscale_cell_field friction_velocity;
    twoscale_cell_field bare_z0;
    twoscale_cell_field z0;
} twoscale_cells;

/* The fields of a twoscale_rotors, on the cells of the last twoscale_update_cells. */
typedef struct twoscale_cell_rotors {
    int count;
    int value_size;
    twoscale_cell_field drag;
    twoscale_cell_field hub_height;
    twoscale_cell_field diameter;
    twoscale_cell_field layer_height;
} twoscale_cell_rotors;

/* One farm after the last update. */
typedef struct twoscale_state {
    double beta;
    double ct_star;
    double power;  /* W */
    double z0;     /* m, of a cell wholly inside the farm */
    int saturated; /* whether z0 is at its bound and short of the drag that is due */
} twoscale_state;

/* Reads a case and its control run. nx and ny are the cells of the host's whole grid; a mesh counts as one row of
 * cells, here and in twoscale_check_place. On failure *coupler is null. */
#ifndef TWOSCALE_WITHOUT_MPI
twoscale_status twoscale_open(const char* case_path, int nx, int ny, MPI_Comm communicator, twoscale_coupler** coupler);
#endif

/* The same with a Fortran communicator, or with null for a host that has no MPI. */
twoscale_status twoscale_open_fortran(const char* case_path, int nx, int ny, const int* communicator,
                                      twoscale_coupler** coupler);

/* Checks that the case is for the host's own domain, and not for another of the same size. Each rank gives the latitude
 * and longitude, in degrees, of one of its cells, counted from 0 in the whole grid; a rank with no cell gives a
 * negative i. Call it after opening, with two cells far apart. It accepts any place on a grid with no map. */
twoscale_status twoscale_check_place(twoscale_coupler* coupler, int i, int j, double latitude, double longitude);

/* Call once a model step, after the surface scheme. The time is UTC, as 2024-03-10_02:00:00. No result depends on
 * earlier calls, so a host that saves z0 in its restart files can restart. */
twoscale_status twoscale_update(twoscale_coupler* coupler, const char* time, const twoscale_patch* patch);

/* Call after each update, on every rank, if the host can take drag at rotor height. The next update fails if the case
 * has such a farm and this was not called. */
twoscale_status twoscale_rotor_drag(twoscale_coupler* coupler, const twoscale_rotors* rotors);

/* Those two calls for a list of cells. */
twoscale_status twoscale_update_cells(twoscale_coupler* coupler, const char* time, const twoscale_cells* cells);
twoscale_status twoscale_rotor_drag_cells(twoscale_coupler* coupler, const twoscale_cell_rotors* rotors);

/* Farms are counted from 0, in the case's order. */
twoscale_status twoscale_farm_state(const twoscale_coupler* coupler, int farm, twoscale_state* state);

/* The oldest warning that this has not yet given, or null. Only rank 0 has any. Call it until null after opening and
 * after each update, and show them. The text lasts until the next call on the handle. All warnings also go to
 * inline_warnings.txt in the case's output folder. */
const char* twoscale_next_warning(twoscale_coupler* coupler);

/* Call before MPI_Finalize. A null handle is ignored. */
void twoscale_close(twoscale_coupler* coupler);

/* The cause and remedy of this thread's last failure. */
const char* twoscale_last_error(void);

const char* twoscale_version(void);

#ifdef __cplusplus
}
#endif

#endif
