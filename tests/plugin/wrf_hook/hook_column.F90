! Runs columns through the hook, as WRF does in each step. It reads the namelist `column` from column.nml, and prints what
! the boundary-layer scheme saw and what the step left in the cell (10, 10).

#define TWOSCALE_INLINE
#include "twoscale_hook.inc"
#include "twoscale_seek.inc"

program hook_column
  use module_configure
  use module_domain
  use module_twoscale_hook
  implicit none

  type(domain), target, save :: grid
  type(grid_config_rec_type) :: settings
  real :: thickness(cells, bounds, cells) = 50, z0 = 0, z0_rate = 0, drag = 0, drag_rate = 0, shear = 0, veer = 0
  real :: theta(cells, bounds, cells) = 300, warming(bounds) = 0, own_mixing = 1000
  real :: slowing = 0  ! the tendency that the scheme gives the lowest wind
  integer :: steps = 1, scheme_every = 1, seek = -1, step, k, unit
  character(len=19) :: record = "none"
  namelist /column/ grid, settings, z0, z0_rate, drag, drag_rate, shear, veer, slowing, warming, own_mixing, &
    steps, scheme_every, seek

  open (newunit=unit, file="column.nml", action="read")
  read (unit, column)
  if (seek >= 0) then
    grid%now%seconds = seek
    call twoscale_seek(1, grid, record)
    print "(a)", record
    stop
  end if
  do k = 1, bounds
    grid%u_phy(:, k, :) = grid%u_phy(:, k, :) + shear * (k - 1)
    grid%v_phy(:, k, :) = grid%v_phy(:, k, :) + veer * (k - 1)
    theta(:, k, :) = 300 + warming(k)
    grid%moist(:, k, :, 2) = 0.01 - warming(k) / 1000
  end do
  grid%exch_h = own_mixing
  grid%farm_z0(10, 10) = z0
  grid%farm_z0_rate(10, 10) = z0_rate
  grid%farm_drag(10, 10) = drag
  grid%farm_drag_rate(10, 10) = drag_rate
  grid%farm_hub(10, 10) = 150
  grid%farm_rotor(10, 10) = 200
  grid%farm_layer(10, 10) = 375

  do step = 1, steps
    call twoscale_lift(grid)
    if (step == steps) print "(a, *(1x, es14.7))", "bare", grid%ust(10, 10), grid%znt(10, 10), grid%ustm(10, 10)
    call twoscale_apply(grid, settings, thickness)
    if (step == steps) print "(a, *(1x, es14.7))", "seen", grid%ust(10, 10), grid%znt(10, 10), grid%wspd(10, 10), &
      grid%fm(10, 10), grid%fh(10, 10), grid%akms(10, 10)
    if (step == steps) print "(a, *(1x, es14.7))", "more", grid%rmol(10, 10), grid%a_u_bep(10, 1, 10), grid%a_v_bep(10, 1, 10)
    if (mod(step - 1, scheme_every) == 0) then
      grid%rublten = 0
      grid%rvblten = 0
      grid%rthblten = 0
      grid%rqvblten = 0
      grid%rublten(:, 1, :) = slowing
    end if
    call twoscale_finish(grid, settings, thickness, theta)
  end do
  print "(a, *(1x, es14.7))", "left", grid%ust(10, 10), grid%znt(10, 10), grid%wspd(10, 10), grid%fm(10, 10), &
    grid%fh(10, 10), grid%akms(10, 10)
  print "(a, *(1x, es14.7))", "restored", grid%rmol(10, 10), grid%a_u_bep(10, 1, 10), grid%a_v_bep(10, 1, 10)
  print "(a, *(1x, es14.7))", "energy", sum(grid%qke(10, :, 10)), sum(grid%scalar(10, :, 10, 2)), sum(grid%tke_pbl(10, :, 10))
  print "(a, *(1x, es14.7))", "thrust", grid%farm_thrust_u(10, 10), grid%farm_thrust_v(10, 10)
  print "(a, *(1x, es14.7))", "tendency", grid%rublten(10, :, 10)
  print "(a, *(1x, es14.7))", "heating", grid%rthblten(10, :, 10)
  print "(a, *(1x, es14.7))", "moistening", grid%rqvblten(10, :, 10)
  print "(a, *(1x, es14.7))", "outside", grid%ust(2, 2), grid%fm(2, 2), sum(grid%rublten(2, :, 2))
end program hook_column
