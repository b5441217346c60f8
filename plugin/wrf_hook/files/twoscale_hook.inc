! twoscale: a wind farm as extra drag, on the surface or on the layers that its rotors sweep.
!
! The surface scheme never sees the farm. It gets its own friction velocity and roughness back before it runs, so heat
! and moisture exchange stay those of the bare surface. Afterwards the drag of a rough farm is added to all that the
! boundary-layer scheme takes the stress and the stability from. Drag at rotor height joins the tendency of that scheme.

#ifdef TWOSCALE_INLINE
#include "twoscale_module.inc"
#endif

MODULE module_twoscale_hook
  USE module_domain, ONLY : domain, domain_clock_get
  USE module_configure, ONLY : grid_config_rec_type
  USE module_driver_constants, ONLY : max_domains
  USE module_state_description, ONLY : dfi_nodfi, dfi_fst
#ifdef TWOSCALE_INLINE
  USE twoscale
#endif
  IMPLICIT NONE
  PRIVATE
  PUBLIC :: twoscale_lift, twoscale_apply, twoscale_finish

  INTEGER, PARAMETER :: ysu = 1, myj = 2, mynn = 5, acm2 = 7, shin_hong = 11

  ! What a cell held before the boundary-layer scheme was shown the farm. It lasts only across the call of that scheme.
  TYPE before_scheme
    REAL :: wspd, fm, fh, akms
    REAL :: u_tendency, v_tendency
  END TYPE before_scheme
  TYPE(before_scheme), ALLOCATABLE, SAVE :: before(:, :)

#ifdef TWOSCALE_INLINE
  TYPE(twoscale_coupler), SAVE :: couplers(max_domains)
  LOGICAL, SAVE :: opened(max_domains) = .FALSE.
#endif

CONTAINS

  ! The cells of this patch.
  SUBROUTINE own_cells(grid, i0, i1, j0, j1)
    TYPE(domain), INTENT(IN) :: grid
    INTEGER, INTENT(OUT) :: i0, i1, j0, j1
    i0 = grid%sp31
    i1 = MIN(grid%ep31, grid%ed31 - 1)
    j0 = grid%sp33
    j1 = MIN(grid%ep33, grid%ed33 - 1)
  END SUBROUTINE own_cells

  ! Before the surface scheme: give it back its own state.
  SUBROUTINE twoscale_lift(grid)
    TYPE(domain), INTENT(INOUT) :: grid
    INTEGER :: i, j, i0, i1, j0, j1
    CALL own_cells(grid, i0, i1, j0, j1)
    DO j = j0, j1
      DO i = i0, i1
        IF (grid%farm_bare_z0(i, j) <= 0.) CYCLE
        IF (grid%ust(i, j) > 0.) grid%ustm(i, j) = grid%ustm(i, j) * (grid%farm_bare_ust(i, j) / grid%ust(i, j))
        grid%ust(i, j) = grid%farm_bare_ust(i, j)
        grid%znt(i, j) = grid%farm_bare_z0(i, j)
        grid%farm_bare_z0(i, j) = 0.
      END DO
    END DO
  END SUBROUTINE twoscale_lift

  ! A digital filter runs without the farm, so that the twins start from one state.
  LOGICAL FUNCTION filtering(grid)
    TYPE(domain), INTENT(IN) :: grid
    filtering = grid%dfi_opt /= dfi_nodfi .AND. grid%dfi_stage /= dfi_fst
  END FUNCTION filtering

  ! After the surface scheme: add the drag of a rough farm.
  SUBROUTINE twoscale_apply(grid, settings, thickness)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    REAL, INTENT(IN), TARGET :: thickness(grid%sm31:grid%em31, grid%sm32:grid%em32, grid%sm33:grid%em33)
    INTEGER :: i, j, k, i0, i1, j0, j1

    IF (filtering(grid)) RETURN
    CALL own_cells(grid, i0, i1, j0, j1)
    IF (ANY(grid%farm_z0(i0:i1, j0:j1) > 0.)) CALL require_known_schemes(settings)
    ALLOCATE(before(i0:i1, j0:j1))
    k = grid%sp32
    DO j = j0, j1
      DO i = i0, i1
        before(i, j) = before_scheme(grid%wspd(i, j), grid%fm(i, j), grid%fh(i, j), grid%akms(i, j), &
                                     SUM(grid%rublten(i, k:grid%ed32 - 1, j)), SUM(grid%rvblten(i, k:grid%ed32 - 1, j)))
        grid%farm_drag(i, j) = MAX(grid%farm_drag(i, j) + grid%farm_drag_rate(i, j) * grid%dt, 0.)
        IF (grid%farm_z0(i, j) <= 0.) CYCLE
        grid%farm_z0(i, j) = grid%farm_z0(i, j) * EXP(grid%farm_z0_rate(i, j) * grid%dt)
        IF (grid%farm_z0(i, j) > grid%znt(i, j) .AND. grid%znt(i, j) > 0.) &
          CALL roughen(grid, settings, i, j, 0.5 * thickness(i, k, j))
      END DO
    END DO
    IF (TRIM(settings%twoscale_case) /= "none") CALL couple_in_line(grid, settings, thickness)
  END SUBROUTINE twoscale_apply

  SUBROUTINE roughen(grid, settings, i, j, height)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    INTEGER, INTENT(IN) :: i, j
    REAL, INTENT(IN) :: height
    REAL :: u, v, speed, added, ratio

    IF (settings%topo_wind /= 0 .AND. ANY(settings%bl_pbl_physics == (/ ysu, shin_hong /))) THEN
      IF (ABS(grid%ctopo(i, j) - 1.) > 0.01) CALL wrf_error_fatal( &
        "twoscale: topo_wind scales the surface stress under the farm, which UST does not show. Set it to 0 in both runs")
    END IF
    u = grid%u_phy(i, grid%sp32, j)
    v = grid%v_phy(i, grid%sp32, j)
    speed = MAX(HYPOT(u, v), 0.1)
    added = (neutral_drag(grid%farm_z0(i, j), height) - neutral_drag(grid%znt(i, j), height)) * speed**2
    grid%farm_bare_ust(i, j) = grid%ust(i, j)
    grid%farm_bare_z0(i, j) = grid%znt(i, j)
    grid%ust(i, j) = SQRT(grid%ust(i, j)**2 + added)
    grid%znt(i, j) = grid%farm_z0(i, j)
    IF (grid%farm_bare_ust(i, j) > 0.) grid%ustm(i, j) = grid%ustm(i, j) * (grid%ust(i, j) / grid%farm_bare_ust(i, j))

    ! The schemes scale the stress by the wind over this speed, which holds gusts. In the slow air of a farm that would
    ! leave the stress well short of what UST reports.
    grid%wspd(i, j) = speed
    ! YSU and Shin-Hong take z/L as Ri*fm**2/fh. At the same heat flux it must fall with the cube of u*.
    ratio = MAX(grid%farm_bare_ust(i, j) / MAX(grid%ust(i, j), 1.e-6), 1.e-3)
    grid%fm(i, j) = grid%fm(i, j) * ratio
    grid%fh(i, j) = grid%fh(i, j) / ratio
    ! MYJ takes the stress as an exchange velocity times the wind over that of the viscous layer.
    IF (settings%bl_pbl_physics == myj) &
      grid%akms(i, j) = grid%akms(i, j) + added / MAX(HYPOT(u - grid%uz0(i, j), v - grid%vz0(i, j)), 0.1)
  END SUBROUTINE roughen

  REAL FUNCTION neutral_drag(z0, height)
    REAL, INTENT(IN) :: z0, height
    neutral_drag = (0.4 / LOG(1. + height / z0))**2
  END FUNCTION neutral_drag

  SUBROUTINE require_boundary_layer(settings)
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    IF (settings%bl_pbl_physics == 0) CALL wrf_error_fatal( &
      "twoscale: a farm needs a boundary-layer scheme, as roughness or as drag. Set bl_pbl_physics in both runs")
  END SUBROUTINE require_boundary_layer

  ! Other schemes take the stress or the stability from elsewhere, and might run on without the farm. The same rule is in
  ! twoscale's scheme_fault, which tells the user before the run.
  SUBROUTINE require_known_schemes(settings)
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    CALL require_boundary_layer(settings)
    IF (settings%bl_pbl_physics == myj .AND. settings%sf_sfclay_physics == 2) RETURN
    IF (ANY(settings%bl_pbl_physics == (/ ysu, mynn, acm2, shin_hong /)) .AND. &
        ANY(settings%sf_sfclay_physics == (/ 1, 5 /))) RETURN
    CALL wrf_message("twoscale: Roughness needs bl_pbl_physics 1, 5, 7 or 11 over sf_sfclay_physics 1, 5 over 5, or 2 over 2.")
    CALL wrf_error_fatal("twoscale: these schemes cannot carry a farm as roughness. Set representation: drag in the case")
  END SUBROUTINE require_known_schemes

  ! After the boundary-layer scheme: put back what only it was to see, and add the drag at rotor height.
  SUBROUTINE twoscale_finish(grid, settings, thickness)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    REAL, INTENT(IN) :: thickness(grid%sm31:grid%em31, grid%sm32:grid%em32, grid%sm33:grid%em33)
    INTEGER :: i, j, k0, k1, i0, i1, j0, j1

    IF (.NOT. ALLOCATED(before)) RETURN
    CALL own_cells(grid, i0, i1, j0, j1)
    IF (ANY(grid%farm_drag(i0:i1, j0:j1) > 0.)) CALL require_boundary_layer(settings)
    k0 = grid%sp32
    k1 = grid%ed32 - 1
    DO j = j0, j1
      DO i = i0, i1
        grid%wspd(i, j) = before(i, j)%wspd
        grid%fm(i, j) = before(i, j)%fm
        grid%fh(i, j) = before(i, j)%fh
        grid%akms(i, j) = before(i, j)%akms
        IF (grid%farm_drag(i, j) <= 0.) THEN
          grid%farm_thrust_u(i, j) = 0.
          grid%farm_thrust_v(i, j) = 0.
        ELSE IF (.NOT. holds_thrust(grid, settings, i, j)) THEN
          CALL take_thrust(grid, i, j, thickness(i, k0:k1, j))
        END IF
      END DO
    END DO
    DEALLOCATE(before)
  END SUBROUTINE twoscale_finish

  ! Under bldt the scheme sits steps out, and the tendency that it keeps holds the thrust already.
  LOGICAL FUNCTION holds_thrust(grid, settings, i, j)
    TYPE(domain), INTENT(IN) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    INTEGER, INTENT(IN) :: i, j
    holds_thrust = settings%bldt > 0. .AND. HYPOT(grid%farm_thrust_u(i, j), grid%farm_thrust_v(i, j)) > 0. .AND. &
                   HYPOT(SUM(grid%rublten(i, grid%sp32:grid%ed32 - 1, j)) - before(i, j)%u_tendency, &
                         SUM(grid%rvblten(i, grid%sp32:grid%ed32 - 1, j)) - before(i, j)%v_tendency) <= 0.
  END FUNCTION holds_thrust

  ! The thrust is FARM_DRAG times the dynamic pressure of the mean wind in the farm layer of this column. Each layer
  ! gives its part by the rotor area in it and the square of its wind.
  SUBROUTINE take_thrust(grid, i, j, thickness)
    TYPE(domain), INTENT(INOUT) :: grid
    INTEGER, INTENT(IN) :: i, j
    REAL, INTENT(IN) :: thickness(:)
    REAL, DIMENSION(SIZE(thickness)) :: u, v, density, in_layer, load
    REAL :: bottom, thrust
    INTEGER :: k, k0, k1

    k0 = grid%sp32
    k1 = k0 + SIZE(thickness) - 1
    u = grid%u_phy(i, k0:k1, j)
    v = grid%v_phy(i, k0:k1, j)
    density = grid%rho(i, k0:k1, j)
    bottom = 0.
    DO k = 1, SIZE(thickness)
      in_layer(k) = MAX(MIN(grid%farm_layer(i, j) - bottom, thickness(k)), 0.) / grid%farm_layer(i, j)
      load(k) = (disc_below(bottom + thickness(k)) - disc_below(bottom)) * HYPOT(u(k), v(k))
      bottom = bottom + thickness(k)
    END DO
    thrust = 0.5 * grid%farm_drag(i, j) * SUM(in_layer * density) * (SUM(in_layer * u)**2 + SUM(in_layer * v)**2)
    load = load * thrust / MAX(SUM(load * HYPOT(u, v)), 1.e-6)
    grid%rublten(i, k0:k1, j) = grid%rublten(i, k0:k1, j) - load * u / (density * thickness)
    grid%rvblten(i, k0:k1, j) = grid%rvblten(i, k0:k1, j) - load * v / (density * thickness)
    grid%farm_thrust_u(i, j) = SUM(load * u)
    grid%farm_thrust_v(i, j) = SUM(load * v)

  CONTAINS

    ! The share of the rotor that lies below a height.
    REAL FUNCTION disc_below(height)
      REAL, INTENT(IN) :: height
      REAL :: x
      x = MAX(MIN(2. * (height - grid%farm_hub(i, j)) / grid%farm_rotor(i, j), 1.), -1.)
      disc_below = 0.5 + (x * SQRT(1. - x * x) + ASIN(x)) / 3.14159265
    END FUNCTION disc_below

  END SUBROUTINE take_thrust

  ! Sets the roughness of the next step, and the drag of this one, from the flow in this one.
  SUBROUTINE couple_in_line(grid, settings, thickness)
#if defined(TWOSCALE_INLINE) && defined(DM_PARALLEL) && !defined(STUBMPI)
    USE module_dm, ONLY : local_communicator
#endif
    TYPE(domain), INTENT(INOUT), TARGET :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    REAL, INTENT(IN), TARGET :: thickness(grid%sm31:grid%em31, grid%sm32:grid%em32, grid%sm33:grid%em33)
#ifdef TWOSCALE_INLINE
    INTEGER :: i0, i1, j0, j1, k0, k1, status
    CHARACTER(LEN=256) :: now
    CHARACTER(LEN=:), ALLOCATABLE :: warning
    REAL, ALLOCATABLE, TARGET :: bare(:, :)

    status = twoscale_ok
    CALL own_cells(grid, i0, i1, j0, j1)
    IF (.NOT. opened(grid%id)) THEN
      IF (settings%auxinput23_interval + settings%auxinput23_interval_s > 0) &
        CALL wrf_error_fatal("twoscale: set twoscale_case or the auxinput23 stream for a domain, not both")
#if defined(DM_PARALLEL) && !defined(STUBMPI)
      CALL twoscale_open(couplers(grid%id), settings%twoscale_case, grid%ed31 - 1, grid%ed33 - 1, status, local_communicator)
#else
      CALL twoscale_open(couplers(grid%id), settings%twoscale_case, grid%ed31 - 1, grid%ed33 - 1, status)
#endif
      IF (status == twoscale_ok) CALL twoscale_check_place(couplers(grid%id), MERGE(i0, 0, i0 <= i1 .AND. j0 <= j1), j0, &
                                                           grid%xlat(i0, j0), grid%xlong(i0, j0), status)
      IF (status == twoscale_ok) CALL twoscale_check_place(couplers(grid%id), MERGE(i1, 0, i0 <= i1 .AND. j0 <= j1), j1, &
                                                           grid%xlat(i1, j1), grid%xlong(i1, j1), status)
      IF (status /= twoscale_ok) CALL wrf_error_fatal("twoscale: " // twoscale_last_error())
      opened(grid%id) = .TRUE.
    END IF

    k0 = grid%sp32
    k1 = grid%ed32 - 1
    CALL domain_clock_get(grid, current_timestr=now)
    bare = MERGE(grid%farm_bare_z0(i0:i1, j0:j1), grid%znt(i0:i1, j0:j1), grid%farm_bare_z0(i0:i1, j0:j1) > 0.)
    CALL twoscale_update(couplers(grid%id), now, i0, j0, &
                         grid%u_phy(i0:i1, k0:k1, j0:j1), grid%v_phy(i0:i1, k0:k1, j0:j1), &
                         thickness(i0:i1, k0:k1, j0:j1), grid%rho(i0:i1, k0:k1, j0:j1), &
                         grid%ust(i0:i1, j0:j1), bare, grid%farm_z0(i0:i1, j0:j1), status)
    IF (status == twoscale_ok) CALL twoscale_rotor_drag(couplers(grid%id), i0, j0, grid%farm_drag(i0:i1, j0:j1), &
                                                        grid%farm_hub(i0:i1, j0:j1), grid%farm_rotor(i0:i1, j0:j1), &
                                                        grid%farm_layer(i0:i1, j0:j1), status)
    DO
      warning = twoscale_next_warning(couplers(grid%id))
      IF (LEN(warning) == 0) EXIT
      CALL wrf_message("twoscale: warning: " // warning)
    END DO
    IF (status /= twoscale_ok) CALL wrf_error_fatal("twoscale: " // twoscale_last_error())
    grid%farm_z0_rate(i0:i1, j0:j1) = 0.
    grid%farm_drag_rate(i0:i1, j0:j1) = 0.
#else
    CALL wrf_error_fatal("twoscale: twoscale_case is set, but the hook was installed without --inline")
#endif
  END SUBROUTINE couple_in_line

END MODULE module_twoscale_hook
