! Stand-ins for the modules of WRF that the hook uses, with only what it touches.

module module_driver_constants
  implicit none
  integer, parameter :: max_domains = 2
end module module_driver_constants

module module_state_description
  implicit none
  integer, parameter :: dfi_nodfi = 0, dfi_fst = 3, p_qke_adv = 2, p_qv = 2, param_first_scalar = 2
end module module_state_description

module module_streams
  implicit none
  integer, parameter :: auxinput23_alarm = 1
end module module_streams

module module_configure
  implicit none
  type grid_config_rec_type
    integer :: bl_pbl_physics = 1, sf_sfclay_physics = 1, topo_wind = 0, sf_urban_physics = 0
    logical :: bl_mynn_tkeadvect = .false.
    integer :: auxinput23_interval = 0, auxinput23_interval_s = 0
    real :: bldt = 0
    character(len=256) :: twoscale_case = "none"
  end type grid_config_rec_type
end module module_configure

! Times are seconds into one day.
module module_utility
  implicit none
  type wrfu_time
    integer :: seconds = 0
  end type wrfu_time
  type wrfu_timeinterval
    integer :: seconds = 0
  end type wrfu_timeinterval
  interface operator(-)
    module procedure earlier_by
  end interface
contains
  type(wrfu_time) function earlier_by(time, span)
    type(wrfu_time), intent(in) :: time
    type(wrfu_timeinterval), intent(in) :: span
    earlier_by = wrfu_time(time%seconds - span%seconds)
  end function earlier_by

  subroutine wrfu_timeintervalget(span, d, s, rc)
    type(wrfu_timeinterval), intent(in) :: span
    integer, intent(out) :: d, s, rc
    d = 0
    s = span%seconds
    rc = 0
  end subroutine wrfu_timeintervalget

  subroutine wrfu_timeintervalset(span, s, rc)
    type(wrfu_timeinterval), intent(out) :: span
    integer, intent(in) :: s
    integer, intent(out) :: rc
    span%seconds = s
    rc = 0
  end subroutine wrfu_timeintervalset

  subroutine wrf_timetoa(time, text)
    type(wrfu_time), intent(in) :: time
    character(len=*), intent(out) :: text
    write (text, "('2024-03-10_', i2.2, 2(':', i2.2))") time%seconds / 3600, mod(time%seconds / 60, 60), mod(time%seconds, 60)
  end subroutine wrf_timetoa
end module module_utility

! A file with records at 01:00, 01:10 and 01:20.
module module_io
  implicit none
contains
  subroutine wrf_set_time(handle, date, status)
    integer, intent(in) :: handle
    character(len=*), intent(in) :: date
    integer, intent(out) :: status
    status = merge(0, handle, any(date(12:) == ["01:00:00", "01:10:00", "01:20:00"]))
  end subroutine wrf_set_time
end module module_io

module module_domain
  use module_utility
  implicit none
  integer, parameter :: cells = 20, bounds = 13
  type domain
    integer :: id = 1, dfi_opt = 0, dfi_stage = 3
    integer :: sm31 = 1, em31 = cells, sm32 = 1, em32 = bounds, sm33 = 1, em33 = cells
    integer :: sp31 = 1, ep31 = cells, sp32 = 1, sp33 = 1, ep33 = cells
    integer :: ed31 = cells + 1, ed32 = bounds, ed33 = cells + 1
    real :: dt = 20
    real, dimension(cells, cells) :: ust = 0.3, ustm = 0.3, znt = 2e-4, wspd = 9, fm = 12, fh = 11, akms = 0.01
    real, dimension(cells, cells) :: uz0 = 0, vz0 = 0, ctopo = 1, xlat = 0, xlong = 0, rmol = 0.01
    real, dimension(cells, cells) :: farm_z0 = 0, farm_z0_rate = 0, farm_bare_ust = 0, farm_bare_z0 = 0
    real, dimension(cells, cells) :: farm_drag = 0, farm_drag_rate = 0, farm_hub = 0, farm_rotor = 0, farm_layer = 0
    real, dimension(cells, cells) :: farm_thrust_u = 0, farm_thrust_v = 0
    real, dimension(cells, bounds, cells) :: u_phy = 8, v_phy = 0, rho = 1.2, rublten = 0, rvblten = 0
    real, dimension(cells, bounds, cells) :: qke = 0, tke_pbl = 0, a_u_bep = -2.25e-4, a_v_bep = -2.25e-4
    real, dimension(cells, bounds, cells) :: exch_m = 0, exch_h = 1000, rthblten = 0, rqvblten = 0
    real, dimension(cells, bounds, cells, 2) :: scalar = 0, moist = 0
    type(wrfu_time) :: now = wrfu_time(10800)
    type(wrfu_timeinterval) :: io_intervals(1) = wrfu_timeinterval(600)
  end type domain
contains
  subroutine domain_clock_get(grid, current_time, current_timestr)
    type(domain), intent(in) :: grid
    type(wrfu_time), intent(out), optional :: current_time
    character(len=*), intent(out), optional :: current_timestr
    if (present(current_time)) current_time = grid%now
    if (present(current_timestr)) call wrf_timetoa(grid%now, current_timestr)
  end subroutine domain_clock_get
end module module_domain

subroutine wrf_message(text)
  implicit none
  character(len=*), intent(in) :: text
  print "(a)", text
end subroutine wrf_message

subroutine wrf_error_fatal(text)
  implicit none
  character(len=*), intent(in) :: text
  print "(a)", text
  stop 2
end subroutine wrf_error_fatal
