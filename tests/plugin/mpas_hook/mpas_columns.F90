! Runs columns through the hook, as MPAS does in each step. The ranks take turns at the cells of the made-up mesh, from the
! last to the first. It reads the namelist `columns` from columns.nml, and prints what the boundary-layer scheme saw and what
! the steps left in a cell amid the farm.

#define TWOSCALE_INLINE
#include "twoscale_mpas.inc"

program mpas_columns
  use, intrinsic :: iso_c_binding, only: c_int
  use mpas_pool_routines
  use mpas_atmphys_vars
  use twoscale_mpas
  implicit none

  ! The C library serves, so that no Fortran library of MPI is needed.
  interface
    integer(c_int) function start_mpi(rank, ranks) bind(c)
      import
      integer(c_int), intent(out) :: rank, ranks
    end function start_mpi
    subroutine stop_mpi() bind(c)
    end subroutine stop_mpi
  end interface
  character(len=*), parameter :: line = "(a, *(1x, es14.7))"
  type(domain_type) :: domain
  real :: z0 = 0, z0_rate = 0, drag = 0, drag_rate = 0, slowing = 0, own_mixing = 1000, shear = 0
  real :: latitude(2) = 0, longitude(2) = 0  ! of the first cell of each rank
  integer :: steps = 1, now = 14400, step, middle, rank, ranks, unit, n
  real, pointer :: array(:), columns_of(:, :)
  namelist /columns/ pbl, case_file, farm_time, now, steps, z0, z0_rate, drag, drag_rate, slowing, own_mixing, shear, &
    latitude, longitude

  open (newunit=unit, file="columns.nml", action="read")
  read (unit, columns)
  domain%dminfo%comm = start_mpi(rank, ranks)
  allocate (domain%blocklist)
  cell_numbers = [(n, n=841 - rank, 1, -ranks)]
  cell_count = size(cell_numbers)
  middle = findloc(cell_numbers, 450, 1)
  ! As in MPAS, these have one more level than is used.
  allocate (dz_p(cell_count, level_count + 1, 1), source=50.)
  u_p = 8 + 0 * dz_p
  v_p = 0 * dz_p
  rho_p = 1.2 + v_p
  th_p = 300 + v_p
  qv_p = v_p
  do n = 1, level_count
    u_p(:, n, 1) = 8 + shear * real(n - 1)
    qv_p(:, n, 1) = 0.01 - shear * real(n - 1) / 1000
  end do
  call set("mesh", ["latCell", "lonCell"], [latitude(rank + 1), longitude(rank + 1)] * acos(-1.) / 180)
  call set("diag_physics", ["ust ", "ustm", "znt ", "wspd", "fm  ", "fh  ", "rmol", "kzh "], &
           [0.3, 0.3, 2e-4, 9., 12., 11., 0.01, own_mixing])
  if (case_file == "none") call set("twoscale", [character(len=14) :: "farm_z0", "farm_z0_rate", "farm_drag", "farm_drag_rate", &
                                    "farm_hub", "farm_rotor", "farm_layer"], [z0, z0_rate, drag, drag_rate, 150., 200., 375.])

  do step = 1, steps
    domain%clock%seconds = now + 20 * (step - 1)
    call twoscale_lift(domain)
    call show("bare", "diag_physics", ["ust ", "znt ", "ustm"])
    call twoscale_apply(domain)
    call show("seen", "diag_physics", ["ust ", "znt ", "wspd", "rmol", "fm  ", "fh  "])
    call set("tend_physics", ["rublten ", "rvblten ", "rthblten", "rqvblten"], [0., 0., 0., 0.])
    call mpas_pool_get_array(mpas_pool_type("tend_physics"), "rublten", array)
    array = slowing
    call twoscale_finish()
    call show("left", "diag_physics", ["ust ", "znt ", "wspd", "rmol", "fm  ", "fh  "])
    call show("farm", "twoscale", [character(len=13) :: "farm_thrust_u", "farm_thrust_v", "farm_drag", "farm_z0", "farm_hub"])
  end do
  call show_column("tendency", "tend_physics", "rublten")
  call show_column("moistening", "tend_physics", "rqvblten")
  call show_column("energy", "diag_physics", "qke")
  call stop_mpi()

contains

  subroutine set(pool, names, values)
    character(len=*), intent(in) :: pool, names(:)
    real, intent(in) :: values(:)
    do n = 1, size(names)
      call mpas_pool_get_array(mpas_pool_type(pool), trim(names(n)), columns_of)
      if (associated(columns_of)) columns_of = values(n)
    end do
  end subroutine set

  subroutine show(label, pool, names)
    character(len=*), intent(in) :: label, pool, names(:)
    real :: values(size(names))
    if (step < steps .or. middle == 0) return
    values = 0
    do n = 1, size(names)
      call mpas_pool_get_array(mpas_pool_type(pool), trim(names(n)), array)
      if (associated(array)) values(n) = array(middle)
    end do
    print line, label, values
  end subroutine show

  subroutine show_column(label, pool, name)
    character(len=*), intent(in) :: label, pool, name
    call mpas_pool_get_array(mpas_pool_type(pool), name, columns_of)
    if (associated(columns_of) .and. middle > 0) print line, label, columns_of(:, middle)
  end subroutine show_column

end program mpas_columns
