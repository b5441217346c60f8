! twoscale: a wind farm as extra drag, on the surface or on the layers that its rotors sweep.
!
! The surface scheme never sees the farm. It gets its own friction velocity and roughness back before it runs, so heat
! and moisture exchange stay those of the bare surface. Afterwards the drag of a rough farm is added to all that the
! boundary-layer scheme takes the stress and the stability from. Drag at rotor height joins the tendency of that scheme,
! and so does the mixing that the turbines add.

#include "twoscale_column.inc"
#ifdef TWOSCALE_INLINE
#include "twoscale_module.inc"
#endif

MODULE module_twoscale_hook
  USE module_domain, ONLY : domain, domain_clock_get
  USE module_configure, ONLY : grid_config_rec_type
  USE module_driver_constants, ONLY : max_domains
  USE module_state_description, ONLY : dfi_nodfi, dfi_fst, p_qke_adv, p_qv, param_first_scalar
  USE twoscale_column
#ifdef TWOSCALE_INLINE
  USE twoscale
#endif
  IMPLICIT NONE
  PRIVATE
  PUBLIC :: twoscale_lift, twoscale_apply, twoscale_finish

  ! What a cell held before the boundary-layer scheme was shown the farm. It lasts only across the call of that scheme.
  TYPE before_scheme
    TYPE(surface_layer) :: layer
    REAL :: akms, a_u, a_v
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

  ! After the surface scheme: add the drag of a rough farm, and show the boundary-layer scheme the farms.
  SUBROUTINE twoscale_apply(grid, settings, thickness)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    REAL, INTENT(IN), TARGET :: thickness(grid%sm31:grid%em31, grid%sm32:grid%em32, grid%sm33:grid%em33)
    INTEGER :: i, j, k0, k1, i0, i1, j0, j1

    IF (filtering(grid)) RETURN
    CALL own_cells(grid, i0, i1, j0, j1)
    IF (ANY(grid%farm_z0(i0:i1, j0:j1) > 0.)) CALL require_known_schemes(settings)
    IF (settings%bl_pbl_physics == 0 .AND. .NOT. ANY(grid%farm_drag(i0:i1, j0:j1) > 0.) .AND. &
        TRIM(settings%twoscale_case) == "none") RETURN
    CALL require_boundary_layer(settings)
    ALLOCATE(before(i0:i1, j0:j1))
    k0 = grid%sp32
    k1 = grid%ed32 - 1
    DO j = j0, j1
      DO i = i0, i1
        before(i, j) = before_scheme(layer_of(grid, i, j), grid%akms(i, j), 0., 0., &
                                     SUM(grid%rublten(i, k0:k1, j)), SUM(grid%rvblten(i, k0:k1, j)))
        IF (urban_layers(settings)) THEN
          before(i, j)%a_u = grid%a_u_bep(i, k0, j)
          before(i, j)%a_v = grid%a_v_bep(i, k0, j)
        END IF
        grid%farm_drag(i, j) = MAX(grid%farm_drag(i, j) + grid%farm_drag_rate(i, j) * grid%dt, 0.)
        IF (grid%farm_z0(i, j) <= 0.) CYCLE
        grid%farm_z0(i, j) = grid%farm_z0(i, j) * EXP(grid%farm_z0_rate(i, j) * grid%dt)
        IF (grid%farm_z0(i, j) > grid%znt(i, j) .AND. grid%znt(i, j) > 0.) &
          CALL roughen(grid, settings, i, j, thickness(i, k0, j))
      END DO
    END DO
    IF (TRIM(settings%twoscale_case) /= "none") CALL couple_in_line(grid, settings, thickness)
  END SUBROUTINE twoscale_apply

  TYPE(surface_layer) FUNCTION layer_of(grid, i, j)
    TYPE(domain), INTENT(IN) :: grid
    INTEGER, INTENT(IN) :: i, j
    layer_of = surface_layer(grid%ust(i, j), grid%wspd(i, j), grid%fm(i, j), grid%fh(i, j), grid%rmol(i, j))
  END FUNCTION layer_of

  SUBROUTINE set_layer(grid, i, j, layer)
    TYPE(domain), INTENT(INOUT) :: grid
    INTEGER, INTENT(IN) :: i, j
    TYPE(surface_layer), INTENT(IN) :: layer
    grid%ust(i, j) = layer%ust
    grid%wspd(i, j) = layer%wspd
    grid%fm(i, j) = layer%fm
    grid%fh(i, j) = layer%fh
    grid%rmol(i, j) = layer%rmol
  END SUBROUTINE set_layer

  ! With a multi-layer urban scheme, MYJ takes the stress from the drag rates of that scheme, in every cell.
  LOGICAL FUNCTION urban_layers(settings)
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    urban_layers = settings%bl_pbl_physics == myj .AND. ANY(settings%sf_urban_physics == (/ 2, 3 /))
  END FUNCTION urban_layers

  ! Shows the scheme a surface that agrees with the stress that UST reports.
  SUBROUTINE roughen(grid, settings, i, j, thickness)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    INTEGER, INTENT(IN) :: i, j
    REAL, INTENT(IN) :: thickness
    TYPE(surface_layer) :: layer
    REAL :: u, v, speed, added
    INTEGER :: k

    IF (settings%topo_wind /= 0 .AND. ANY(settings%bl_pbl_physics == (/ ysu, shin_hong /))) THEN
      IF (ABS(grid%ctopo(i, j) - 1.) > 0.01) CALL wrf_error_fatal( &
        "twoscale: topo_wind scales the surface stress under the farm, which UST does not show. Set it to 0 in both runs")
    END IF
    k = grid%sp32
    u = grid%u_phy(i, k, j)
    v = grid%v_phy(i, k, j)
    speed = MAX(HYPOT(u, v), 0.1)
    layer = layer_of(grid, i, j)
    CALL show_roughness(layer, grid%farm_z0(i, j), grid%znt(i, j), thickness, u, v, added)

    grid%farm_bare_ust(i, j) = grid%ust(i, j)
    grid%farm_bare_z0(i, j) = grid%znt(i, j)
    IF (grid%ust(i, j) > 0.) grid%ustm(i, j) = grid%ustm(i, j) * (layer%ust / grid%ust(i, j))
    grid%znt(i, j) = grid%farm_z0(i, j)
    CALL set_layer(grid, i, j, layer)
    before(i, j)%layer%ust = layer%ust
    IF (urban_layers(settings)) THEN
      grid%a_u_bep(i, k, j) = grid%a_u_bep(i, k, j) - added / (thickness * speed)
      grid%a_v_bep(i, k, j) = grid%a_v_bep(i, k, j) - added / (thickness * speed)
    ELSE IF (settings%bl_pbl_physics == myj) THEN
      ! It takes the stress as an exchange velocity times the wind over that of the viscous layer.
      grid%akms(i, j) = grid%akms(i, j) + added / MAX(HYPOT(u - grid%uz0(i, j), v - grid%vz0(i, j)), 0.1)
    END IF
  END SUBROUTINE roughen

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

  ! After the boundary-layer scheme: put back what only it was to see, and add the thrust and the mixing of the turbines.
  SUBROUTINE twoscale_finish(grid, settings, thickness, theta)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    REAL, DIMENSION(grid%sm31:grid%em31, grid%sm32:grid%em32, grid%sm33:grid%em33), INTENT(IN) :: thickness, theta
    INTEGER :: i, j, k0, k1, i0, i1, j0, j1

    IF (.NOT. ALLOCATED(before)) RETURN
    CALL own_cells(grid, i0, i1, j0, j1)
    k0 = grid%sp32
    k1 = grid%ed32 - 1
    DO j = j0, j1
      DO i = i0, i1
        IF (grid%farm_drag(i, j) <= 0.) THEN
          grid%farm_thrust_u(i, j) = 0.
          grid%farm_thrust_v(i, j) = 0.
          IF (grid%farm_bare_z0(i, j) <= 0.) CYCLE
        END IF
        CALL set_layer(grid, i, j, before(i, j)%layer)
        grid%akms(i, j) = before(i, j)%akms
        IF (urban_layers(settings)) THEN
          grid%a_u_bep(i, k0, j) = before(i, j)%a_u
          grid%a_v_bep(i, k0, j) = before(i, j)%a_v
        END IF
        IF (.NOT. sat_out(grid, settings, i, j)) &
          CALL add_turbines(grid, settings, i, j, thickness(i, k0:k1, j), theta(i, k0:k1, j))
      END DO
    END DO
    DEALLOCATE(before)
  END SUBROUTINE twoscale_finish

  ! Under bldt the scheme sits steps out, and the tendency that it keeps holds the turbines already.
  LOGICAL FUNCTION sat_out(grid, settings, i, j)
    TYPE(domain), INTENT(IN) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    INTEGER, INTENT(IN) :: i, j
    sat_out = settings%bldt > 0. .AND. HYPOT(before(i, j)%u_tendency, before(i, j)%v_tendency) > 0. .AND. &
              HYPOT(SUM(grid%rublten(i, grid%sp32:grid%ed32 - 1, j)) - before(i, j)%u_tendency, &
                    SUM(grid%rvblten(i, grid%sp32:grid%ed32 - 1, j)) - before(i, j)%v_tendency) <= 0.
  END FUNCTION sat_out

  ! The turbines feed the turbulent energy of a scheme that has any.
  SUBROUTINE add_turbines(grid, settings, i, j, thickness, theta)
    TYPE(domain), INTENT(INOUT) :: grid
    TYPE(grid_config_rec_type), INTENT(IN) :: settings
    INTEGER, INTENT(IN) :: i, j
    REAL, INTENT(IN) :: thickness(:), theta(:)
    TYPE(turbines) :: farm
    TYPE(turbine_effects) :: effects
    REAL :: step
    INTEGER :: k0, k1

    farm = turbines(grid%farm_drag(i, j), grid%farm_hub(i, j), grid%farm_rotor(i, j), grid%farm_layer(i, j), 0., 0.)
    IF (farm%diameter <= 0.) RETURN
    IF (grid%farm_bare_z0(i, j) > 0.) THEN
      farm%ust = grid%ust(i, j)
      farm%friction = MAX(farm%ust**2 - grid%farm_bare_ust(i, j)**2, 0.)
    END IF
    k0 = grid%sp32
    k1 = grid%ed32 - 1
    step = MAX(grid%dt, 60. * settings%bldt)
    CALL apply_turbines(farm, settings%bl_pbl_physics, step, grid%u_phy(i, k0:k1, j), grid%v_phy(i, k0:k1, j), theta, &
                        grid%rho(i, k0:k1, j), thickness, grid%exch_m(i, k0:k1, j), grid%exch_h(i, k0:k1, j), &
                        grid%rublten(i, k0:k1, j), grid%rvblten(i, k0:k1, j), grid%rthblten(i, k0:k1, j), effects)
    grid%farm_thrust_u(i, j) = effects%thrust_u
    grid%farm_thrust_v(i, j) = effects%thrust_v
    IF (settings%bl_pbl_physics == mynn) THEN
      grid%qke(i, k0:k1, j) = grid%qke(i, k0:k1, j) + 2. * effects%energy
      IF (settings%bl_mynn_tkeadvect) grid%scalar(i, k0:k1, j, p_qke_adv) = grid%qke(i, k0:k1, j)
    ELSE IF (ANY(settings%bl_pbl_physics == with_energy)) THEN
      grid%tke_pbl(i, k0:k1, j) = grid%tke_pbl(i, k0:k1, j) + effects%energy
    END IF
    IF (p_qv >= param_first_scalar) CALL mix(effects%mixing, step, grid%rho(i, k0:k1, j), thickness, &
                                             grid%moist(i, k0:k1, j, p_qv), grid%rqvblten(i, k0:k1, j))
  END SUBROUTINE add_turbines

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
