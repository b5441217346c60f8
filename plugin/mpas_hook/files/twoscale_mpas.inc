! twoscale: a wind farm in MPAS-Atmosphere, as extra drag on the surface or on the layers that its rotors sweep.
!
! The surface scheme never sees the farm: it gets its own friction velocity and roughness back before it runs. The
! boundary-layer scheme is shown the roughness, and afterwards the thrust and the mixing of the turbines join its
! tendencies.

#ifdef SINGLE_PRECISION
#define TWOSCALE_KIND selected_real_kind(6)
#else
#define TWOSCALE_KIND selected_real_kind(12)
#endif
#include "twoscale_column.inc"
#ifdef TWOSCALE_INLINE
#include "twoscale_module.inc"
#endif

module twoscale_mpas
  use mpas_kind_types, only: RKIND, StrKIND
  use mpas_derived_types, only: domain_type, mpas_pool_type, mpas_time_type, MPAS_LOG_CRIT, MPAS_NOW
  use mpas_pool_routines, only: mpas_pool_get_array, mpas_pool_get_config, mpas_pool_get_dimension, mpas_pool_get_subpool
  use mpas_log, only: mpas_log_write
  use mpas_timekeeping
  use mpas_atmphys_vars, only: dt_dyn, dt_pbl, dz_p, qv_p, rho_p, th_p, u_p, v_p
  use twoscale_column
#ifdef TWOSCALE_INLINE
  use mpas_dmpar, only: mpas_dmpar_sum_int
  use twoscale
#endif
  implicit none
  private
  public :: twoscale_lift, twoscale_apply, twoscale_finish

  ! The fields of the cells that this rank owns. MPAS has fm and fh only under YSU, and qke only under MYNN.
  integer, save :: cells, levels, scheme
  real(RKIND), dimension(:), pointer, save :: z0, z0_rate, drag, drag_rate, hub, rotor, top, bare_ust, bare_z0, thrust_u, thrust_v
  real(RKIND), dimension(:), pointer, save :: ust, ustm, znt, wspd, fm, fh, rmol
  real(RKIND), dimension(:, :), pointer, save :: kzm, kzh, qke, qke_adv, rublten, rvblten, rthblten, rqvblten
  character(len=StrKIND), pointer, save :: case_path, record_time

  ! What the cells held before the boundary-layer scheme was shown the farm.
  type(surface_layer), allocatable, save :: before(:)

contains

  subroutine fail(message)
    character(len=*), intent(in) :: message
    call mpas_log_write("twoscale: " // message, messageType=MPAS_LOG_CRIT)
  end subroutine fail

  ! Finds the fields. Those of the schemes are left alone if there is no boundary-layer scheme, and `scheme` is then 0.
  subroutine find_fields(domain)
    type(domain_type), intent(in) :: domain
    type(mpas_pool_type), pointer :: pool
    character(len=StrKIND), pointer :: boundary_layer, surface
    integer, pointer :: length

    if (associated(domain%blocklist%next)) call fail("the hook needs one block on each rank. Set config_number_of_blocks = 0")
    call mpas_pool_get_dimension(domain%blocklist%dimensions, "nCellsSolve", length)
    cells = length
    call mpas_pool_get_dimension(domain%blocklist%dimensions, "nVertLevels", length)
    levels = length
    call mpas_pool_get_config(domain%configs, "config_twoscale_case", case_path)
    call mpas_pool_get_subpool(domain%blocklist%structs, "twoscale", pool)
    call mpas_pool_get_array(pool, "farm_time", record_time)
    call mpas_pool_get_array(pool, "farm_z0", z0)
    call mpas_pool_get_array(pool, "farm_z0_rate", z0_rate)
    call mpas_pool_get_array(pool, "farm_drag", drag)
    call mpas_pool_get_array(pool, "farm_drag_rate", drag_rate)
    call mpas_pool_get_array(pool, "farm_hub", hub)
    call mpas_pool_get_array(pool, "farm_rotor", rotor)
    call mpas_pool_get_array(pool, "farm_layer", top)
    call mpas_pool_get_array(pool, "farm_bare_ust", bare_ust)
    call mpas_pool_get_array(pool, "farm_bare_z0", bare_z0)
    call mpas_pool_get_array(pool, "farm_thrust_u", thrust_u)
    call mpas_pool_get_array(pool, "farm_thrust_v", thrust_v)

    call mpas_pool_get_config(domain%configs, "config_pbl_scheme", boundary_layer)
    call mpas_pool_get_config(domain%configs, "config_sfclayer_scheme", surface)
    scheme = 0
    if (boundary_layer == "bl_ysu") scheme = ysu
    if (boundary_layer == "bl_mynn") scheme = mynn
    if (surface == "off") scheme = 0
    if (scheme == 0) return
    call mpas_pool_get_subpool(domain%blocklist%structs, "diag_physics", pool)
    call mpas_pool_get_array(pool, "ust", ust)
    call mpas_pool_get_array(pool, "ustm", ustm)
    call mpas_pool_get_array(pool, "znt", znt)
    call mpas_pool_get_array(pool, "wspd", wspd)
    call mpas_pool_get_array(pool, "rmol", rmol)
    call mpas_pool_get_array(pool, "kzm", kzm)
    call mpas_pool_get_array(pool, "kzh", kzh)
    if (scheme == ysu) then
      call mpas_pool_get_array(pool, "fm", fm)
      call mpas_pool_get_array(pool, "fh", fh)
    else
      call mpas_pool_get_array(pool, "qke", qke)
      call mpas_pool_get_array(pool, "qke_adv", qke_adv)
    end if
    call mpas_pool_get_subpool(domain%blocklist%structs, "tend_physics", pool)
    call mpas_pool_get_array(pool, "rublten", rublten)
    call mpas_pool_get_array(pool, "rvblten", rvblten)
    call mpas_pool_get_array(pool, "rthblten", rthblten)
    call mpas_pool_get_array(pool, "rqvblten", rqvblten)
  end subroutine find_fields

  ! Before all the schemes: give the surface scheme back its own state.
  subroutine twoscale_lift(domain)
    type(domain_type), intent(in) :: domain
    integer :: n

    call find_fields(domain)
    if (scheme == 0) then
      if (case_path /= "none" .or. any(z0(:cells) > 0 .or. drag(:cells) > 0)) &
        call fail("a farm needs a surface scheme, and config_pbl_scheme = bl_ysu or bl_mynn. Set them in both runs")
      return
    end if
    do n = 1, cells
      if (bare_z0(n) <= 0) cycle
      if (ust(n) > 0) ustm(n) = ustm(n) * (bare_ust(n) / ust(n))
      ust(n) = bare_ust(n)
      znt(n) = bare_z0(n)
      bare_z0(n) = 0
    end do
  end subroutine twoscale_lift

  ! Brings the roughness and the drag of the last record that was read to the end of this step.
  subroutine follow_rates(domain)
    type(domain_type), intent(in) :: domain
    type(mpas_time_type) :: record
    real(RKIND) :: span
    integer :: status

    span = 0
    if (record_time /= "") then
      if (case_path /= "none") call fail("set config_twoscale_case or the stream of farm_z0.nc, not both")
      call mpas_set_time(record, dateTimeString=record_time)
      call mpas_get_timeInterval(mpas_get_clock_time(domain%clock, MPAS_NOW, status) - record, dt=span)
      record_time = ""
    end if
    span = span + dt_dyn
    z0(:cells) = z0(:cells) * exp(z0_rate(:cells) * span)
    drag(:cells) = max(drag(:cells) + drag_rate(:cells) * span, 0._RKIND)
  end subroutine follow_rates

  subroutine set_layer(n, layer)
    integer, intent(in) :: n
    type(surface_layer), intent(in) :: layer
    ust(n) = layer%ust
    wspd(n) = layer%wspd
    rmol(n) = layer%rmol
    if (scheme /= ysu) return
    fm(n) = layer%fm
    fh(n) = layer%fh
  end subroutine set_layer

  ! Before the boundary-layer scheme: show it the rough farms.
  subroutine twoscale_apply(domain)
    type(domain_type), intent(in) :: domain
    type(surface_layer) :: layer
    real(RKIND) :: added
    integer :: n

    if (scheme == 0) return
    call follow_rates(domain)
    allocate (before(cells))
    do n = 1, cells
      if (z0(n) <= znt(n) .or. znt(n) <= 0) cycle
      layer = surface_layer(ust(n), wspd(n), 1, 1, rmol(n))
      if (scheme == ysu) layer = surface_layer(ust(n), wspd(n), fm(n), fh(n), rmol(n))
      before(n) = layer
      call show_roughness(layer, z0(n), znt(n), dz_p(n, 1, 1), u_p(n, 1, 1), v_p(n, 1, 1), added)
      bare_ust(n) = ust(n)
      bare_z0(n) = znt(n)
      if (ust(n) > 0) ustm(n) = ustm(n) * (layer%ust / ust(n))
      znt(n) = z0(n)
      call set_layer(n, layer)
      before(n)%ust = layer%ust
    end do
#ifdef TWOSCALE_INLINE
    if (case_path /= "none") call couple_in_line(domain)
#else
    if (case_path /= "none") call fail("config_twoscale_case is set, but the hook was installed without --inline")
#endif
  end subroutine twoscale_apply

  ! After the boundary-layer scheme: put back what only it was to see, and add the thrust and the mixing of the turbines.
  subroutine twoscale_finish()
    type(turbines) :: farm
    type(turbine_effects) :: effects
    integer :: n

    if (scheme == 0) return
    thrust_u = 0
    thrust_v = 0
    do n = 1, cells
      farm = turbines(drag(n), hub(n), rotor(n), top(n), 0, 0)
      if (bare_z0(n) > 0) then
        call set_layer(n, before(n))
        farm%ust = ust(n)
        farm%friction = max(ust(n)**2 - bare_ust(n)**2, 0._RKIND)
      end if
      if (farm%diameter <= 0 .or. (drag(n) <= 0 .and. bare_z0(n) <= 0)) cycle
      call apply_turbines(farm, scheme, dt_pbl, u_p(n, :levels, 1), v_p(n, :levels, 1), th_p(n, :levels, 1), &
                          rho_p(n, :levels, 1), dz_p(n, :levels, 1), kzm(:, n), kzh(:, n), rublten(:, n), rvblten(:, n), &
                          rthblten(:, n), effects)
      call mix(effects%mixing, dt_pbl, rho_p(n, :levels, 1), dz_p(n, :levels, 1), qv_p(n, :levels, 1), rqvblten(:, n))
      thrust_u(n) = effects%thrust_u
      thrust_v(n) = effects%thrust_v
      if (scheme /= mynn) cycle
      qke(:, n) = qke(:, n) + 2 * effects%energy
      qke_adv(:, n) = qke(:, n)
    end do
    deallocate (before)
  end subroutine twoscale_finish

#ifdef TWOSCALE_INLINE
  ! Sets the roughness of the next step, and the drag of this one, from the flow in this one.
  subroutine couple_in_line(domain)
    type(domain_type), intent(in) :: domain
    real(RKIND), parameter :: degrees = 180 / acos(-1._RKIND)
    type(twoscale_coupler), save :: coupler
    logical, save :: opened = .false.
    type(mpas_pool_type), pointer :: mesh
    integer, pointer :: numbers(:)
    real(RKIND), pointer :: latitude(:), longitude(:)
    character(len=StrKIND) :: now
    character(len=:), allocatable :: warning
    integer :: all_cells, status

    call mpas_pool_get_subpool(domain%blocklist%structs, "mesh", mesh)
    call mpas_pool_get_array(mesh, "indexToCellID", numbers)
    if (.not. opened) then
      call mpas_dmpar_sum_int(domain%dminfo, cells, all_cells)
#ifdef MPAS_USE_MPI_F08
      call twoscale_open(coupler, case_path, all_cells, 1, status, domain%dminfo%comm%mpi_val)
#else
      call twoscale_open(coupler, case_path, all_cells, 1, status, domain%dminfo%comm)
#endif
      call mpas_pool_get_array(mesh, "latCell", latitude)
      call mpas_pool_get_array(mesh, "lonCell", longitude)
      if (status == twoscale_ok) call twoscale_check_place(coupler, merge(numbers(1), 0, cells > 0), 1, &
                                                           degrees * latitude(1), degrees * longitude(1), status)
      if (status /= twoscale_ok) call fail(twoscale_last_error())
      opened = .true.
    end if

    call mpas_get_time(mpas_get_clock_time(domain%clock, MPAS_NOW, status), dateTimeString=now)
    call twoscale_update(coupler, now, numbers(:cells), u_p(:cells, :levels, 1), v_p(:cells, :levels, 1), &
                         dz_p(:cells, :levels, 1), rho_p(:cells, :levels, 1), ust(:cells), &
                         merge(bare_z0(:cells), znt(:cells), bare_z0(:cells) > 0), z0(:cells), status, level_axis=2)
    if (status == twoscale_ok) call twoscale_rotor_drag(coupler, drag(:cells), hub(:cells), rotor(:cells), top(:cells), status)
    do
      warning = twoscale_next_warning(coupler)
      if (len(warning) == 0) exit
      call mpas_log_write("twoscale: warning: " // warning)
    end do
    if (status /= twoscale_ok) call fail(twoscale_last_error())
    z0_rate = 0
    drag_rate = 0
  end subroutine couple_in_line
#endif

end module twoscale_mpas
