! twoscale: what a wind farm does to one column of a weather model. It knows no host.
! This file also passes through the C preprocessor in the hosts, so its comments hold no apostrophes.

#ifndef TWOSCALE_KIND
#define TWOSCALE_KIND kind(1.)
#endif

module twoscale_column
  implicit none
  private
  public :: show_roughness, apply_turbines, mix

  integer, parameter :: wp = TWOSCALE_KIND

  ! Boundary-layer schemes, by their numbers in WRF.
  integer, parameter, public :: ysu = 1, myj = 2, mynn = 5, acm2 = 7, shin_hong = 11
  ! Those that keep turbulent energy: MYJ, QNSE, MYNN, BouLac and Grenier-Bretherton.
  integer, parameter, public :: with_energy(5) = [myj, 4, mynn, 8, 12]

  ! What a boundary-layer scheme takes the stress and the stability from.
  type, public :: surface_layer
    real(wp) :: ust   ! friction velocity, m/s
    real(wp) :: wspd  ! the lowest wind, with gusts, m/s
    real(wp) :: fm, fh  ! profile functions of momentum and heat
    real(wp) :: rmol  ! inverse Obukhov length, 1/m
  end type surface_layer

  ! The turbines of one cell.
  type, public :: turbines
    real(wp) :: drag  ! at rotor height: the thrust per area over the dynamic pressure below `top`
    real(wp) :: hub, diameter, top  ! m
    real(wp) :: friction  ! what their roughness added to the square of the friction velocity, m2/s2
    real(wp) :: ust       ! that velocity, where they are a roughness, and otherwise 0
  end type turbines

  ! What those did to a column, beside changing the tendencies of its wind and its temperature.
  type, public :: turbine_effects
    real(wp) :: thrust_u, thrust_v  ! per area, of the drag at rotor height, Pa
    real(wp), allocatable :: energy(:)  ! the turbulent energy for the host to add in this step, m2/s2
    real(wp), allocatable :: mixing(:)  ! the diffusivity with which the host is to mix its moisture, m2/s
  end type turbine_effects

  ! The share of the work against the thrust that becomes turbulent energy on the scale of the model. Archer et al.
  ! (2020) found a quarter of what does not become power, which is about a tenth. docs/figures.md says how this was chosen.
  real(wp), parameter :: stirred = 0.125_wp

contains

  ! What a roughness adds to the square of the friction velocity, for the wind at a height.
  pure real(wp) function added_friction(z0, bare_z0, height, speed)
    real(wp), intent(in) :: z0, bare_z0, height, speed
    added_friction = (0.4_wp * speed)**2 * (1 / log(1 + height / z0)**2 - 1 / log(1 + height / bare_z0)**2)
  end function added_friction

  ! The share of a rotor in each layer.
  pure function swept(hub, diameter, thickness)
    real(wp), intent(in) :: hub, diameter, thickness(:)
    real(wp) :: swept(size(thickness)), top, below, x
    integer :: k

    top = 0
    below = 0
    do k = 1, size(thickness)
      top = top + thickness(k)
      x = max(min(2 * (top - hub) / diameter, 1._wp), -1._wp)
      swept(k) = 0.5_wp + (x * sqrt(1 - x * x) + asin(x)) / acos(-1._wp) - below
      below = below + swept(k)
    end do
  end function swept

  ! The thrust per area, Pa: `drag` times the dynamic pressure of the mean wind below `top`.
  pure real(wp) function rotor_thrust(drag, top, u, v, density, thickness)
    real(wp), intent(in) :: drag, top, u(:), v(:), density(:), thickness(:)
    real(wp) :: part(size(u)), bottom
    integer :: k

    bottom = 0
    do k = 1, size(u)
      part(k) = max(min(top - bottom, thickness(k)), 0._wp) / top
      bottom = bottom + thickness(k)
    end do
    rotor_thrust = drag / 2 * sum(part * density) * (sum(part * u)**2 + sum(part * v)**2)
  end function rotor_thrust

  ! The rate at which a thrust slows each layer, 1/s. A layer bears its part by the rotor area in it and the square of
  ! its wind.
  pure function slowing(thrust, hub, diameter, u, v, density, thickness)
    real(wp), intent(in) :: thrust, hub, diameter, u(:), v(:), density(:), thickness(:)
    real(wp) :: slowing(size(u))
    slowing = swept(hub, diameter, thickness) * hypot(u, v)
    slowing = slowing * thrust / max(sum(slowing * hypot(u, v)), 1.e-6_wp) / (density * thickness)
  end function slowing

  ! The turbulent energy that turbines with that thrust give each layer, m2/s3.
  pure function turbulence_source(thrust, hub, diameter, u, v, density, thickness) result(source)
    real(wp), intent(in) :: thrust, hub, diameter, u(:), v(:), density(:), thickness(:)
    real(wp) :: source(size(u))
    source = stirred * slowing(thrust, hub, diameter, u, v, density, thickness) * (u**2 + v**2)
  end function turbulence_source

  ! The diffusivity that the turbines add at the bottom of each layer, m2/s. The air mixes at least as a boundary layer
  ! three tip heights deep would, with their thrust as its stress. That ends lower where the bulk Richardson number of
  ! Vogelezang and Holtslag (1996) reaches a quarter.
  pure function added_mixing(on_surface, on_rotors, tip, u, v, theta, thickness, own, has_energy) result(added)
    real(wp), intent(in) :: on_surface, on_rotors  ! the thrust per area over the density, by where it acts, m2/s2
    real(wp), intent(in) :: tip, u(:), v(:), theta(:), thickness(:)
    real(wp), intent(in) :: own(:)     ! the diffusivity that the scheme has
    logical, intent(in) :: has_energy  ! whether it has turbulent energy for the turbines to feed
    real(wp) :: added(size(u)), bottom(size(u)), middle(size(u)), stress, reach, depth, richardson, below
    integer :: k

    bottom(1) = 0
    do k = 2, size(u)
      bottom(k) = bottom(k - 1) + thickness(k - 1)
    end do
    middle = bottom + thickness / 2
    stress = on_surface + on_rotors
    reach = max(3 * tip, 1._wp)
    depth = 10 * reach
    below = 0
    do k = 2, size(u)
      richardson = 9.81_wp * (theta(k) / theta(1) - 1) * (middle(k) - middle(1)) / &
                   max((u(k) - u(1))**2 + (v(k) - v(1))**2 + 100 * stress, 0.01_wp)
      if (richardson > 0.25_wp) then
        depth = middle(k - 1) + (middle(k) - middle(k - 1)) * (0.25_wp - below) / (richardson - below)
        exit
      end if
      below = richardson
    end do
    if (has_energy) then
      added = max(0.4_wp * sqrt(stress) * bottom * max(1 - bottom / min(depth, reach), 0._wp)**2 - own, 0._wp)
    else
      ! This stands for that energy too, so it reaches closer to an inversion, and some of it is always added. Thrust
      ! on the rotors counts less, since the scheme mixes the shear that it makes there.
      added = 0.4_wp * sqrt(on_surface + 2 * on_rotors / 3) * bottom * max(1 - bottom / reach, 0._wp)**2 * &
              max(1 - (bottom / depth)**4, 0._wp)
      added = max(added - own, added / 4)
    end if
  end function added_mixing

  ! Adds to a tendency the diffusion of what it would leave after a step. That is implicit, and keeps the sum by mass.
  pure subroutine mix(diffusivity, step, density, thickness, values, tendency)
    real(wp), intent(in) :: diffusivity(:), step, density(:), thickness(:), values(:)
    real(wp), intent(inout) :: tendency(:)
    real(wp) :: link(size(values) + 1), flux(size(values) + 1), pivot(size(values)), change(size(values))
    integer :: k, n

    n = size(values)
    link = 0
    link(2:n) = diffusivity(2:n) * (density(2:n) + density(:n - 1)) / (thickness(2:n) + thickness(:n - 1))
    flux = 0
    flux(2:n) = link(2:n) * (values(2:n) - values(:n - 1) + step * (tendency(2:n) - tendency(:n - 1)))
    change = flux(2:) - flux(:n)
    link = step * link
    pivot = density * thickness + link(:n) + link(2:)
    do k = 2, n
      pivot(k) = pivot(k) - link(k)**2 / pivot(k - 1)
      change(k) = change(k) + link(k) * change(k - 1) / pivot(k - 1)
    end do
    change(n) = change(n) / pivot(n)
    do k = n - 1, 1, -1
      change(k) = (change(k) + link(k + 1) * change(k + 1)) / pivot(k)
    end do
    tendency = tendency + change
  end subroutine mix

  ! Raises the friction velocity, and keeps the heat flux. So z/L falls with its cube, whether a scheme reads it or, as
  ! YSU does, takes it as Ri*fm**2/fh.
  pure subroutine show_friction(layer, added)
    type(surface_layer), intent(inout) :: layer
    real(wp), intent(in) :: added
    real(wp) :: bare, ratio
    bare = layer%ust
    layer%ust = sqrt(bare**2 + added)
    ratio = max(bare / max(layer%ust, 1.e-6_wp), 1.e-3_wp)
    layer%fm = layer%fm * ratio
    layer%fh = layer%fh / ratio
    layer%rmol = layer%rmol * ratio**3
  end subroutine show_friction

  ! The share of the stress that a scheme has not taken, from its tendency of the lowest wind. An implicit scheme takes
  ! the stress at the wind that is left after its step. YSU and Shin-Hong solve over twice the step, and ACM2 is explicit.
  pure real(wp) function stress_missed(scheme, step, u, v, u_tendency, v_tendency)
    integer, intent(in) :: scheme
    real(wp), intent(in) :: step, u, v, u_tendency, v_tendency
    real(wp) :: span
    span = merge(2 * step, step, scheme == ysu .or. scheme == shin_hong)
    if (scheme == acm2) span = 0
    stress_missed = min(max(-span * (u * u_tendency + v * v_tendency) / max(u**2 + v**2, 0.01_wp), -1._wp), 1._wp)
  end function stress_missed

  ! Makes `layer` a surface that agrees with the stress of a roughness z0. The wind and the thickness are those of the
  ! lowest layer.
  pure subroutine show_roughness(layer, z0, bare_z0, thickness, u, v, added)
    type(surface_layer), intent(inout) :: layer
    real(wp), intent(in) :: z0, bare_z0, thickness, u, v
    real(wp), intent(out) :: added  ! to the square of the friction velocity

    ! The schemes scale the stress by the wind over this speed, which would hold gusts.
    layer%wspd = max(hypot(u, v), 0.1_wp)
    added = added_friction(z0, bare_z0, thickness / 2, layer%wspd)
    call show_friction(layer, added)
  end subroutine show_roughness

  ! After the boundary-layer scheme: takes the thrust at rotor height from the wind. The turbines of either kind of farm
  ! then make turbulent energy, and set a least mixing.
  pure subroutine apply_turbines(farm, scheme, step, u, v, theta, density, thickness, momentum_diffusivity, &
                                 heat_diffusivity, u_tendency, v_tendency, theta_tendency, effects)
    type(turbines), intent(in) :: farm
    integer, intent(in) :: scheme
    real(wp), intent(in) :: step, u(:), v(:), theta(:), density(:), thickness(:)
    real(wp), intent(in) :: momentum_diffusivity(:), heat_diffusivity(:)  ! of the scheme, at the bottom of each layer
    real(wp), intent(inout) :: u_tendency(:), v_tendency(:), theta_tendency(:)
    type(turbine_effects), intent(out) :: effects
    real(wp) :: rate(size(u)), thrust, missed

    thrust = 0
    if (farm%drag > 0) thrust = rotor_thrust(farm%drag, farm%top, u, v, density, thickness)
    rate = slowing(thrust, farm%hub, farm%diameter, u, v, density, thickness)
    effects%thrust_u = sum(rate * u * density * thickness)
    effects%thrust_v = sum(rate * v * density * thickness)
    ! The rotors also take what the scheme left of a rough stress, since the lowest layer is too thin for a long step.
    missed = density(1) * farm%ust**2 * stress_missed(scheme, step, u(1), v(1), u_tendency(1), v_tendency(1))
    rate = rate + slowing(missed, farm%hub, farm%diameter, u, v, density, thickness)
    u_tendency = u_tendency - rate * u
    v_tendency = v_tendency - rate * v

    effects%energy = step * turbulence_source(thrust + density(1) * farm%friction, farm%hub, farm%diameter, u, v, density, &
                                              thickness)
    ! Some schemes report their diffusivity only for heat.
    effects%mixing = added_mixing(farm%friction, thrust / density(1), farm%hub + farm%diameter / 2, u, v, theta, thickness, &
                                  merge(momentum_diffusivity, heat_diffusivity, momentum_diffusivity > 0), &
                                  any(scheme == with_energy))
    call mix(effects%mixing, step, density, thickness, u, u_tendency)
    call mix(effects%mixing, step, density, thickness, v, v_tendency)
    call mix(effects%mixing, step, density, thickness, theta, theta_tendency)
  end subroutine apply_turbines

end module twoscale_column
