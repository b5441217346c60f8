! Stand-ins for the modules of MPAS that the hook uses, with only what it touches. Times are seconds into one day.

module mpas_kind_types
  implicit none
  integer, parameter :: RKIND = kind(1.), StrKIND = 512
end module mpas_kind_types

module mpas_derived_types
  implicit none
  integer, parameter :: MPAS_LOG_CRIT = 4, MPAS_NOW = 0
  type mpas_pool_type
    character(len=16) :: name = ""
  end type mpas_pool_type
  type mpas_time_type
    integer :: seconds = 0
  end type mpas_time_type
  type block_type
    type(mpas_pool_type) :: dimensions, structs
    type(block_type), pointer :: next => null()
  end type block_type
  type dm_info
    integer :: comm = 0
  end type dm_info
  type domain_type
    type(block_type), pointer :: blocklist => null()
    type(mpas_pool_type) :: configs
    type(mpas_time_type) :: clock
    type(dm_info) :: dminfo
  end type domain_type
end module mpas_derived_types

! A field is made, as zeros, when it is first asked for.
module mpas_pool_routines
  use mpas_kind_types
  use mpas_derived_types
  implicit none
  integer, target :: cell_count, level_count = 10
  integer, allocatable, target :: cell_numbers(:)
  character(len=StrKIND), target :: pbl = "bl_ysu", sfclayer = "sf_monin_obukhov", case_file = "none", farm_time = ""
  character(len=40), private :: names(40) = ""
  real, allocatable, target, private :: store(:, :, :)
  interface mpas_pool_get_array
    module procedure get_surface, get_columns, get_numbers, mpas_pool_get_config
  end interface mpas_pool_get_array
contains
  subroutine get_columns(pool, name, array)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    real, pointer, intent(out) :: array(:, :)
    character(len=40) :: key
    ! MPAS has these only under their own scheme.
    array => null()
    if ((name == "fm" .or. name == "fh") .and. pbl /= "bl_ysu" .or. index(name, "qke") == 1 .and. pbl /= "bl_mynn") return
    if (.not. allocated(store)) allocate (store(level_count, cell_count + 1, size(names)), source=0.)
    key = trim(pool%name) // "/" // name
    if (all(names /= key)) names(count(names /= "") + 1) = key
    array => store(:, :, findloc(names, key, 1))
  end subroutine get_columns

  subroutine get_surface(pool, name, array)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    real, pointer, intent(out) :: array(:)
    real, pointer :: columns(:, :)
    call get_columns(pool, name, columns)
    array => null()
    if (associated(columns)) array => columns(1, :)
  end subroutine get_surface

  subroutine get_numbers(pool, name, array)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    integer, pointer, intent(out) :: array(:)
    array => null()
    if (pool%name == "mesh" .and. name == "indexToCellID") array => cell_numbers
  end subroutine get_numbers

  subroutine mpas_pool_get_config(pool, name, text)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    character(len=StrKIND), pointer, intent(out) :: text
    text => null()
    if (name == "config_pbl_scheme") text => pbl
    if (name == "config_sfclayer_scheme") text => sfclayer
    if (name == "config_twoscale_case") text => case_file
    if (name == "farm_time" .and. pool%name == "twoscale") text => farm_time
  end subroutine mpas_pool_get_config

  subroutine mpas_pool_get_dimension(pool, name, length)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    integer, pointer, intent(out) :: length
    length => null()
    if (pool%name == "" .and. name == "nCellsSolve") length => cell_count
    if (pool%name == "" .and. name == "nVertLevels") length => level_count
  end subroutine mpas_pool_get_dimension

  subroutine mpas_pool_get_subpool(pool, name, part)
    type(mpas_pool_type), intent(in) :: pool
    character(len=*), intent(in) :: name
    type(mpas_pool_type), pointer, intent(out) :: part
    allocate (part)
    part%name = trim(pool%name) // name
  end subroutine mpas_pool_get_subpool
end module mpas_pool_routines

module mpas_log
  implicit none
contains
  subroutine mpas_log_write(message, messageType)
    character(len=*), intent(in) :: message
    integer, intent(in), optional :: messageType
    print "(a)", message
    if (present(messageType)) error stop 2
  end subroutine mpas_log_write
end module mpas_log

module mpas_timekeeping
  use mpas_derived_types
  implicit none
  interface operator(-)
    module procedure time_between
  end interface
contains
  integer function time_between(later, earlier)
    type(mpas_time_type), intent(in) :: later, earlier
    time_between = later%seconds - earlier%seconds
  end function time_between

  type(mpas_time_type) function mpas_get_clock_time(clock, which, status)
    type(mpas_time_type), intent(in) :: clock
    integer, intent(in) :: which
    integer, intent(out) :: status
    status = which
    mpas_get_clock_time = clock
  end function mpas_get_clock_time

  subroutine mpas_get_timeInterval(interval, dt)
    integer, intent(in) :: interval
    real, intent(out) :: dt
    dt = real(interval)
  end subroutine mpas_get_timeInterval

  subroutine mpas_set_time(time, dateTimeString)
    type(mpas_time_type), intent(out) :: time
    character(len=*), intent(in) :: dateTimeString
    integer :: parts(3)
    read (dateTimeString, "(10x, 3(1x, i2))") parts
    time%seconds = sum(parts * [3600, 60, 1])
  end subroutine mpas_set_time

  subroutine mpas_get_time(time, dateTimeString)
    type(mpas_time_type), intent(in) :: time
    character(len=*), intent(out) :: dateTimeString
    write (dateTimeString, "('2024-03-10_', i2.2, 2(':', i2.2))") mod(time%seconds / [3600, 60, 1], 60)
  end subroutine mpas_get_time
end module mpas_timekeeping

module mpas_atmphys_vars
  implicit none
  real :: dt_dyn = 20, dt_pbl = 20
  real, allocatable, dimension(:, :, :) :: dz_p, qv_p, rho_p, th_p, u_p, v_p
end module mpas_atmphys_vars

module mpas_dmpar
  use mpas_derived_types
  implicit none
contains
  subroutine mpas_dmpar_sum_int(dminfo, own, total)
    type(dm_info), intent(in) :: dminfo
    integer, intent(in) :: own
    integer, intent(out) :: total
    total = merge(841, own, dminfo%comm >= 0)  ! the cells of the made-up mesh
  end subroutine mpas_dmpar_sum_int
end module mpas_dmpar
