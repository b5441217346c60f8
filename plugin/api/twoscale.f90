! In-line coupling for Fortran hosts. See twoscale.h for what each call does.
! This file also passes through the C preprocessor in the hosts, so its comments hold no apostrophes.
module twoscale
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: twoscale_open, twoscale_update, twoscale_farm_state, twoscale_close, twoscale_last_error
  public :: twoscale_check_place, twoscale_next_warning, twoscale_rotor_drag

  integer, parameter, public :: twoscale_ok = 0, twoscale_failure = 1, twoscale_bad_input = 2

  type, public :: twoscale_coupler
    private
    type(c_ptr) :: handle = c_null_ptr
  end type twoscale_coupler

  type, public, bind(c) :: twoscale_state
    real(c_double) :: beta, ct_star, power, z0
    integer(c_int) :: saturated
  end type twoscale_state

  type, bind(c) :: field
    type(c_ptr) :: data = c_null_ptr
    integer(c_intptr_t) :: stride_i = 0, stride_j = 0, stride_k = 0
  end type field

  type, bind(c) :: patch
    integer(c_int) :: i_first, j_first, nx, ny, levels
    type(field) :: u, v, thickness, density, friction_velocity, bare_z0, z0
  end type patch

  type, bind(c) :: rotors
    integer(c_int) :: i_first, j_first, nx, ny
    type(field) :: drag, hub_height, diameter, layer_height
  end type rotors

  type, bind(c) :: cell_field
    type(c_ptr) :: data = c_null_ptr
    integer(c_intptr_t) :: stride_cell = 0, stride_level = 0
  end type cell_field

  type, bind(c) :: cell_list
    integer(c_int) :: count
    type(c_ptr) :: numbers
    integer(c_int) :: levels, value_size
    type(cell_field) :: u, v, thickness, density, friction_velocity, bare_z0, z0
  end type cell_list

  type, bind(c) :: cell_rotors
    integer(c_int) :: count, value_size
    type(cell_field) :: drag, hub_height, diameter, layer_height
  end type cell_rotors

  ! These take reals of single or double precision. The last two take a patch of a grid or a list of cells.
  interface twoscale_check_place
    module procedure check_place_single, check_place_double
  end interface twoscale_check_place
  interface twoscale_update
    module procedure update_single, update_double, update_cells_single, update_cells_double
  end interface twoscale_update
  interface twoscale_rotor_drag
    module procedure rotor_drag_single, rotor_drag_double, cell_drag_single, cell_drag_double
  end interface twoscale_rotor_drag

  interface listed
    module procedure columns_single, columns_double, values_single, values_double
  end interface listed

  interface
    integer(c_int) function c_update_cells(handle, time, cells) bind(c, name="twoscale_update_cells")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: time(*)
      type(cell_list), intent(in) :: cells
    end function c_update_cells

    integer(c_int) function c_rotor_drag_cells(handle, cells) bind(c, name="twoscale_rotor_drag_cells")
      import
      type(c_ptr), value :: handle
      type(cell_rotors), intent(in) :: cells
    end function c_rotor_drag_cells

    integer(c_int) function c_rotor_drag(handle, cells) bind(c, name="twoscale_rotor_drag")
      import
      type(c_ptr), value :: handle
      type(rotors), intent(in) :: cells
    end function c_rotor_drag

    integer(c_int) function c_open(path, nx, ny, communicator, handle) bind(c, name="twoscale_open_fortran")
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: nx, ny
      type(c_ptr), value :: communicator
      type(c_ptr), intent(out) :: handle
    end function c_open

    integer(c_int) function c_check_place(handle, i, j, latitude, longitude) bind(c, name="twoscale_check_place")
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: i, j
      real(c_double), value :: latitude, longitude
    end function c_check_place

    type(c_ptr) function c_next_warning(handle) bind(c, name="twoscale_next_warning")
      import
      type(c_ptr), value :: handle
    end function c_next_warning

    integer(c_int) function c_update(handle, time, cells) bind(c, name="twoscale_update")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: time(*)
      type(patch), intent(in) :: cells
    end function c_update

    integer(c_int) function c_farm_state(handle, farm, state) bind(c, name="twoscale_farm_state")
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: farm
      type(twoscale_state), intent(out) :: state
    end function c_farm_state

    subroutine c_close(handle) bind(c, name="twoscale_close")
      import
      type(c_ptr), value :: handle
    end subroutine c_close

    type(c_ptr) function c_last_error() bind(c, name="twoscale_last_error")
      import
    end function c_last_error

    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function c_length
  end interface

contains

  ! A host without MPI leaves the communicator out.
  subroutine twoscale_open(coupler, case_path, nx, ny, status, communicator)
    type(twoscale_coupler), intent(out) :: coupler
    character(len=*), intent(in) :: case_path
    integer, intent(in) :: nx, ny
    integer, intent(out) :: status
    integer, intent(in), optional :: communicator
    integer(c_int), target :: number
    type(c_ptr) :: address

    address = c_null_ptr
    if (present(communicator)) then
      number = communicator
      address = c_loc(number)
    end if
    status = c_open(trim(case_path) // c_null_char, nx, ny, address, coupler%handle)
  end subroutine twoscale_open

  ! The cell is counted from 1 in the whole grid. A rank with no cell gives 0.
  subroutine check_place_double(coupler, i, j, latitude, longitude, status)
    type(twoscale_coupler), intent(inout) :: coupler
    integer, intent(in) :: i, j
    real(c_double), intent(in) :: latitude, longitude
    integer, intent(out) :: status
    status = c_check_place(coupler%handle, i - 1, j - 1, latitude, longitude)
  end subroutine check_place_double

  subroutine check_place_single(coupler, i, j, latitude, longitude, status)
    type(twoscale_coupler), intent(inout) :: coupler
    integer, intent(in) :: i, j
    real(c_float), intent(in) :: latitude, longitude
    integer, intent(out) :: status
    call check_place_double(coupler, i, j, real(latitude, c_double), real(longitude, c_double), status)
  end subroutine check_place_single

  ! The arrays hold the cells of this rank, without halos, and may be sections. Their axes are (i, k, j) as in WRF, or
  ! (i, j, k) with level_axis = 3. The first cell is (i_first, j_first) in the whole grid, counted from 1.
  subroutine update_single(coupler, time, i_first, j_first, u, v, thickness, density, friction_velocity, bare_z0, &
                           z0, status, level_axis)
    type(twoscale_coupler), intent(inout) :: coupler
    character(len=*), intent(in) :: time
    integer, intent(in) :: i_first, j_first
    real(c_float), intent(in), target :: u(:, :, :), v(:, :, :), thickness(:, :, :), density(:, :, :)
    real(c_float), intent(in), target :: friction_velocity(:, :), bare_z0(:, :)
    real(c_float), intent(inout), target :: z0(:, :)
    integer, intent(out) :: status
    integer, intent(in), optional :: level_axis
    integer :: k_axis, extent(3)

    k_axis = 2
    if (present(level_axis)) k_axis = merge(3, 2, level_axis == 3)
    extent(1) = size(z0, 1)
    extent(5 - k_axis) = size(z0, 2)
    extent(k_axis) = size(u, k_axis)
    status = c_update(coupler%handle, trim(time) // c_null_char, &
                      patch(i_first - 1, j_first - 1, size(z0, 1), size(z0, 2), extent(k_axis), &
                            volume(u), volume(v), volume(thickness), volume(density), &
                            plane(friction_velocity, shape(z0)), plane(bare_z0, shape(z0)), plane(z0, shape(z0))))

  contains

    ! An array of the wrong shape is handed over as null, which the library reports.
    type(field) function volume(array)
      real(c_float), intent(in), target :: array(:, :, :)
      integer(c_intptr_t) :: strides(3)
      volume = field()
      if (size(array) == 0 .or. any(shape(array) /= extent)) return
      strides(1) = apart(array(1, 1, 1), array(min(2, extent(1)), 1, 1))
      strides(2) = apart(array(1, 1, 1), array(1, min(2, extent(2)), 1))
      strides(3) = apart(array(1, 1, 1), array(1, 1, min(2, extent(3))))
      volume = field(c_loc(array(1, 1, 1)), strides(1), strides(5 - k_axis), strides(k_axis))
    end function volume

  end subroutine update_single

  subroutine update_double(coupler, time, i_first, j_first, u, v, thickness, density, friction_velocity, bare_z0, &
                           z0, status, level_axis)
    type(twoscale_coupler), intent(inout) :: coupler
    character(len=*), intent(in) :: time
    integer, intent(in) :: i_first, j_first
    real(c_double), intent(in) :: u(:, :, :), v(:, :, :), thickness(:, :, :), density(:, :, :)
    real(c_double), intent(in) :: friction_velocity(:, :), bare_z0(:, :)
    real(c_double), intent(inout) :: z0(:, :)
    integer, intent(out) :: status
    integer, intent(in), optional :: level_axis
    real(c_float), allocatable :: new_z0(:, :)

    allocate (new_z0, source=real(z0, c_float))
    call update_single(coupler, time, i_first, j_first, real(u, c_float), real(v, c_float), real(thickness, c_float), &
                       real(density, c_float), real(friction_velocity, c_float), real(bare_z0, c_float), new_z0, &
                       status, level_axis)
    call take_changes(z0, new_z0)
  end subroutine update_double

  ! Cells that the library left alone keep all their digits.
  subroutine take_changes(array, copy)
    real(c_double), intent(inout) :: array(:, :)
    real(c_float), intent(in) :: copy(:, :)
    where (abs(copy - real(array, c_float)) > 0) array = copy
  end subroutine take_changes

  ! The arrays hold the cells of this rank, as in twoscale_update.
  subroutine rotor_drag_single(coupler, i_first, j_first, drag, hub_height, diameter, layer_height, status)
    type(twoscale_coupler), intent(inout) :: coupler
    integer, intent(in) :: i_first, j_first
    real(c_float), intent(inout), target :: drag(:, :), hub_height(:, :), diameter(:, :), layer_height(:, :)
    integer, intent(out) :: status
    status = c_rotor_drag(coupler%handle, rotors(i_first - 1, j_first - 1, size(drag, 1), size(drag, 2), &
                                                 plane(drag, shape(drag)), plane(hub_height, shape(drag)), &
                                                 plane(diameter, shape(drag)), plane(layer_height, shape(drag))))
  end subroutine rotor_drag_single

  subroutine rotor_drag_double(coupler, i_first, j_first, drag, hub_height, diameter, layer_height, status)
    type(twoscale_coupler), intent(inout) :: coupler
    integer, intent(in) :: i_first, j_first
    real(c_double), intent(inout) :: drag(:, :), hub_height(:, :), diameter(:, :), layer_height(:, :)
    integer, intent(out) :: status
    real(c_float), allocatable :: new_drag(:, :), new_hub(:, :), new_diameter(:, :), new_layer(:, :)

    allocate (new_drag, source=real(drag, c_float))
    allocate (new_hub, source=real(hub_height, c_float))
    allocate (new_diameter, source=real(diameter, c_float))
    allocate (new_layer, source=real(layer_height, c_float))
    call rotor_drag_single(coupler, i_first, j_first, new_drag, new_hub, new_diameter, new_layer, status)
    call take_changes(drag, new_drag)
    call take_changes(hub_height, new_hub)
    call take_changes(diameter, new_diameter)
    call take_changes(layer_height, new_layer)
  end subroutine rotor_drag_double

  ! The cells of this rank are counted from 1 in the whole mesh, and the arrays may be sections. Their axes are
  ! (level, cell) as in MPAS, or (cell, level) with level_axis = 2.
  subroutine update_cells_single(coupler, time, cells, u, v, thickness, density, friction_velocity, bare_z0, z0, status, &
                                 level_axis)
    type(twoscale_coupler), intent(inout) :: coupler
    character(len=*), intent(in) :: time
    integer, intent(in) :: cells(:)
    real(c_float), intent(in), target :: u(:, :), v(:, :), thickness(:, :), density(:, :), friction_velocity(:), bare_z0(:)
    real(c_float), intent(inout), target :: z0(:)
    integer, intent(out) :: status
    integer, intent(in), optional :: level_axis
    status = update_cells(coupler, time, cells, 4, [listed(u), listed(v), listed(thickness), listed(density)], &
                          reshape([shape(u), shape(v), shape(thickness), shape(density)], [2, 4]), &
                          listed(friction_velocity, size(cells)), listed(bare_z0, size(cells)), listed(z0, size(cells)), level_axis)
  end subroutine update_cells_single

  subroutine update_cells_double(coupler, time, cells, u, v, thickness, density, friction_velocity, bare_z0, z0, status, &
                                 level_axis)
    type(twoscale_coupler), intent(inout) :: coupler
    character(len=*), intent(in) :: time
    integer, intent(in) :: cells(:)
    real(c_double), intent(in), target :: u(:, :), v(:, :), thickness(:, :), density(:, :), friction_velocity(:), bare_z0(:)
    real(c_double), intent(inout), target :: z0(:)
    integer, intent(out) :: status
    integer, intent(in), optional :: level_axis
    status = update_cells(coupler, time, cells, 8, [listed(u), listed(v), listed(thickness), listed(density)], &
                          reshape([shape(u), shape(v), shape(thickness), shape(density)], [2, 4]), &
                          listed(friction_velocity, size(cells)), listed(bare_z0, size(cells)), listed(z0, size(cells)), level_axis)
  end subroutine update_cells_double

  ! An array of the wrong shape is handed over as null, which the library reports.
  integer function update_cells(coupler, time, cells, value_size, columns, shapes, friction_velocity, bare_z0, z0, level_axis)
    type(twoscale_coupler), intent(in) :: coupler
    character(len=*), intent(in) :: time
    integer, intent(in) :: cells(:), value_size, shapes(2, 4)
    type(cell_field), intent(in) :: columns(4), friction_velocity, bare_z0, z0
    integer, intent(in), optional :: level_axis
    integer(c_int), allocatable, target :: numbers(:)
    type(cell_field) :: air(4)
    integer :: k_axis, n

    k_axis = 1
    if (present(level_axis)) k_axis = merge(2, 1, level_axis == 2)
    allocate (numbers(size(cells) + 1))  ! an empty array has no address
    numbers(:size(cells)) = cells - 1
    do n = 1, 4
      air(n) = columns(n)
      if (k_axis == 2) air(n) = cell_field(columns(n)%data, columns(n)%stride_level, columns(n)%stride_cell)
      if (shapes(k_axis, n) /= shapes(k_axis, 1) .or. shapes(3 - k_axis, n) /= size(cells)) air(n) = cell_field()
    end do
    update_cells = c_update_cells(coupler%handle, trim(time) // c_null_char, &
                                  cell_list(size(cells), c_loc(numbers), shapes(k_axis, 1), value_size, &
                                            air(1), air(2), air(3), air(4), friction_velocity, bare_z0, z0))
  end function update_cells

  ! The arrays hold the cells of the last update.
  subroutine cell_drag_single(coupler, drag, hub_height, diameter, layer_height, status)
    type(twoscale_coupler), intent(inout) :: coupler
    real(c_float), intent(inout), target :: drag(:), hub_height(:), diameter(:), layer_height(:)
    integer, intent(out) :: status
    status = c_rotor_drag_cells(coupler%handle, cell_rotors(size(drag), 4, listed(drag, size(drag)), &
                                listed(hub_height, size(drag)), listed(diameter, size(drag)), listed(layer_height, size(drag))))
  end subroutine cell_drag_single

  subroutine cell_drag_double(coupler, drag, hub_height, diameter, layer_height, status)
    type(twoscale_coupler), intent(inout) :: coupler
    real(c_double), intent(inout), target :: drag(:), hub_height(:), diameter(:), layer_height(:)
    integer, intent(out) :: status
    status = c_rotor_drag_cells(coupler%handle, cell_rotors(size(drag), 8, listed(drag, size(drag)), &
                                listed(hub_height, size(drag)), listed(diameter, size(drag)), listed(layer_height, size(drag))))
  end subroutine cell_drag_double

  type(cell_field) function columns_single(array) result(found)
    real(c_float), intent(in), target :: array(:, :)
    found = cell_field()
    if (size(array) > 0) found = strided(c_loc(array(1, 1)), c_loc(array(1, min(2, size(array, 2)))), &
                                         c_loc(array(min(2, size(array, 1)), 1)), 4)
  end function columns_single

  type(cell_field) function values_single(array, cells) result(found)
    real(c_float), intent(in), target :: array(:)
    integer, intent(in) :: cells
    found = cell_field()
    if (size(array) == cells .and. cells > 0) found = strided(c_loc(array(1)), c_loc(array(min(2, cells))), c_loc(array(1)), 4)
  end function values_single

  type(cell_field) function columns_double(array) result(found)
    real(c_double), intent(in), target :: array(:, :)
    found = cell_field()
    if (size(array) > 0) found = strided(c_loc(array(1, 1)), c_loc(array(1, min(2, size(array, 2)))), &
                                         c_loc(array(min(2, size(array, 1)), 1)), 8)
  end function columns_double

  type(cell_field) function values_double(array, cells) result(found)
    real(c_double), intent(in), target :: array(:)
    integer, intent(in) :: cells
    found = cell_field()
    if (size(array) == cells .and. cells > 0) found = strided(c_loc(array(1)), c_loc(array(min(2, cells))), c_loc(array(1)), 8)
  end function values_double

  type(cell_field) function strided(first, next_cell, next_level, value_size)
    type(c_ptr), intent(in) :: first, next_cell, next_level
    integer, intent(in) :: value_size
    integer(c_intptr_t) :: start
    start = transfer(first, start)
    strided = cell_field(first, (transfer(next_cell, start) - start) / value_size, &
                         (transfer(next_level, start) - start) / value_size)
  end function strided

  type(field) function plane(array, extent)
    real(c_float), intent(in), target :: array(:, :)
    integer, intent(in) :: extent(2)
    plane = field()
    if (size(array) == 0 .or. any(shape(array) /= extent)) return
    plane = field(c_loc(array(1, 1)), apart(array(1, 1), array(min(2, size(array, 1)), 1)), &
                  apart(array(1, 1), array(1, min(2, size(array, 2)))), 0)
  end function plane

  ! How many values lie between two elements of an array.
  integer(c_intptr_t) function apart(first, second)
    real(c_float), intent(in), target :: first, second
    apart = (transfer(c_loc(second), 0_c_intptr_t) - transfer(c_loc(first), 0_c_intptr_t)) / c_sizeof(first)
  end function apart

  ! Farms are counted from 1.
  subroutine twoscale_farm_state(coupler, farm, state, status)
    type(twoscale_coupler), intent(in) :: coupler
    integer, intent(in) :: farm
    type(twoscale_state), intent(out) :: state
    integer, intent(out) :: status
    status = c_farm_state(coupler%handle, farm - 1, state)
  end subroutine twoscale_farm_state

  subroutine twoscale_close(coupler)
    type(twoscale_coupler), intent(inout) :: coupler
    call c_close(coupler%handle)
    coupler%handle = c_null_ptr
  end subroutine twoscale_close

  ! Empty when there is none left.
  function twoscale_next_warning(coupler) result(message)
    type(twoscale_coupler), intent(in) :: coupler
    character(len=:), allocatable :: message
    message = text_at(c_next_warning(coupler%handle))
  end function twoscale_next_warning

  function twoscale_last_error() result(message)
    character(len=:), allocatable :: message
    message = text_at(c_last_error())
  end function twoscale_last_error

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: n

    if (.not. c_associated(address)) then
      text = ""
      return
    end if
    call c_f_pointer(address, letters, [c_length(address)])
    allocate (character(len=size(letters)) :: text)
    do n = 1, size(letters)
      text(n:n) = letters(n)
    end do
  end function text_at

end module twoscale
