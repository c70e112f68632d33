! The double gyre of Kloewer (2017) as a careful modeller would write it: Sadourny's enstrophy-conserving vorticity
! flux, the Laplacian applied twice, no-slip walls and RK4. There is one loop per term, each contiguous and free of
! branches; constants are hoisted, divisions by the spacing are multiplications, and nothing is allocated in a step.
!
! Usage: gyre n steps dt hyperviscosity. Prints the seconds spent stepping, the kinetic energy and the potential energy.
module gyre
  implicit none
  integer, parameter :: wp = kind(1.0d0)
  real(wp), parameter :: pi = acos(-1.0_wp), length = 3840.0e3_wp, depth = 500, g = 10, rho = 1000, slip = 2
  real(wp), parameter :: omega = 2*pi/86400, f0 = omega, beta = omega*sqrt(3.0_wp)/6.371e6_wp
  integer :: n
  real(wp) :: rd, nu
  ! u(i,j) is on the east face of cell (i,j), v(i,j) on its north face and q(i,j) at its north-east corner.
  ! Every array has a ring of ghost values.
  real(wp), allocatable, dimension(:, :) :: fluxu, fluxv, p, q, lu, lv
  real(wp), allocatable :: f(:), wind(:)
contains
  ! Ghost values that give the shear slip * u / dy on a wall.
  subroutine walls(a, b)
    real(wp), intent(inout) :: a(0:n + 1, 0:n + 1), b(0:n + 1, 0:n + 1)
    a(:, 0) = (1 - slip)*a(:, 1)
    a(:, n + 1) = (1 - slip)*a(:, n)
    b(0, :) = (1 - slip)*b(1, :)
    b(n + 1, :) = (1 - slip)*b(n, :)
  end subroutine

  subroutine tendency(u, v, eta, du, dv, deta)
    real(wp), dimension(0:n + 1, 0:n + 1), intent(inout) :: u, v, eta, du, dv, deta
    real(wp) :: rd2, mix
    integer :: i, j
    rd2 = rd*rd
    mix = nu*rd2
    !$omp single
    call walls(u, v)
    eta(0, :) = eta(1, :)
    eta(n + 1, :) = eta(n, :)
    eta(:, 0) = eta(:, 1)
    eta(:, n + 1) = eta(:, n)
    !$omp end single
    !$omp do
    do j = 1, n
      do i = 1, n - 1
        fluxu(i, j) = (depth + 0.5_wp*(eta(i, j) + eta(i + 1, j)))*u(i, j)
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n - 1
      do i = 1, n
        fluxv(i, j) = (depth + 0.5_wp*(eta(i, j) + eta(i, j + 1)))*v(i, j)
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n
      do i = 1, n
        p(i, j) = 0.25_wp*(u(i - 1, j)**2 + u(i, j)**2 + v(i, j - 1)**2 + v(i, j)**2) + g*eta(i, j)
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 0, n
      do i = 0, n
        q(i, j) = (f(j) + rd*(v(i + 1, j) - v(i, j) - u(i, j + 1) + u(i, j))) &
                  /(depth + 0.25_wp*(eta(i, j) + eta(i + 1, j) + eta(i, j + 1) + eta(i + 1, j + 1)))
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n
      do i = 1, n - 1
        lu(i, j) = rd2*(u(i - 1, j) + u(i + 1, j) + u(i, j - 1) + u(i, j + 1) - 4*u(i, j))
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n - 1
      do i = 1, n
        lv(i, j) = rd2*(v(i - 1, j) + v(i + 1, j) + v(i, j - 1) + v(i, j + 1) - 4*v(i, j))
      end do
    end do
    !$omp end do
    !$omp single
    call walls(lu, lv)
    !$omp end single
    !$omp do
    do j = 1, n
      do i = 1, n - 1
        du(i, j) = 0.125_wp*(q(i, j - 1) + q(i, j)) &
                   *(fluxv(i, j - 1) + fluxv(i, j) + fluxv(i + 1, j - 1) + fluxv(i + 1, j)) &
                   - rd*(p(i + 1, j) - p(i, j)) + wind(j) &
                   - mix*(lu(i - 1, j) + lu(i + 1, j) + lu(i, j - 1) + lu(i, j + 1) - 4*lu(i, j))
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n - 1
      do i = 1, n
        dv(i, j) = -0.125_wp*(q(i - 1, j) + q(i, j)) &
                   *(fluxu(i - 1, j) + fluxu(i, j) + fluxu(i - 1, j + 1) + fluxu(i, j + 1)) &
                   - rd*(p(i, j + 1) - p(i, j)) &
                   - mix*(lv(i - 1, j) + lv(i + 1, j) + lv(i, j - 1) + lv(i, j + 1) - 4*lv(i, j))
      end do
    end do
    !$omp end do nowait
    !$omp do
    do j = 1, n
      do i = 1, n
        deta(i, j) = -rd*(fluxu(i, j) - fluxu(i - 1, j) + fluxv(i, j) - fluxv(i, j - 1))
      end do
    end do
    !$omp end do
  end subroutine

  ! The Runge-Kutta update of one field, in one pass: the next stage's argument and the running sum.
  subroutine update(number, dt, state, slope, stage, total)
    integer, intent(in) :: number
    real(wp), intent(in) :: dt
    real(wp), dimension(0:n + 1, 0:n + 1), intent(inout) :: state, slope, stage, total
    real(wp) :: a, b
    integer :: i, j
    a = merge(dt, dt/2, number == 3)
    b = merge(dt/6, dt/3, number == 1 .or. number == 4)
    !$omp do
    do j = 1, n
      if (number == 1) then
        do i = 1, n
          stage(i, j) = state(i, j) + a*slope(i, j)
          total(i, j) = state(i, j) + b*slope(i, j)
        end do
      else if (number < 4) then
        do i = 1, n
          stage(i, j) = state(i, j) + a*slope(i, j)
          total(i, j) = total(i, j) + b*slope(i, j)
        end do
      else
        do i = 1, n
          state(i, j) = total(i, j) + b*slope(i, j)
        end do
      end if
    end do
    !$omp end do nowait
  end subroutine
end module

program main
  use gyre
  implicit none
  real(wp), allocatable, dimension(:, :, :) :: state, slope, stage, total
  real(wp) :: dt, y, kinetic
  integer :: steps, step, number, field, j
  integer(8) :: began, ended, rate
  character(32) :: word

  call get_command_argument(1, word); read (word, *) n
  call get_command_argument(2, word); read (word, *) steps
  call get_command_argument(3, word); read (word, *) dt
  call get_command_argument(4, word); read (word, *) nu
  rd = n/length
  allocate (state(0:n + 1, 0:n + 1, 3), source=0.0_wp)
  allocate (slope, stage, total, source=state)
  allocate (fluxu(0:n + 1, 0:n + 1), source=0.0_wp)
  allocate (fluxv, p, q, lu, lv, source=fluxu)
  allocate (f(0:n), wind(n))
  f = [(f0 + beta*(j/rd - length/2), j=0, n)]
  do j = 1, n
    y = (j - 0.5_wp)/n - 0.5_wp
    wind(j) = 0.12_wp*(cos(2*pi*y) + 2*sin(2*pi*y))/(rho*depth)
  end do

  call system_clock(began, rate)
  !$omp parallel private(step, number, field)
  do step = 1, steps
    do number = 1, 4
      if (number == 1) then
        call tendency(state(:, :, 1), state(:, :, 2), state(:, :, 3), slope(:, :, 1), slope(:, :, 2), slope(:, :, 3))
      else
        call tendency(stage(:, :, 1), stage(:, :, 2), stage(:, :, 3), slope(:, :, 1), slope(:, :, 2), slope(:, :, 3))
      end if
      do field = 1, 3
        call update(number, dt, state(:, :, field), slope(:, :, field), stage(:, :, field), total(:, :, field))
      end do
      !$omp barrier
    end do
  end do
  !$omp end parallel
  call system_clock(ended)

  kinetic = sum((depth + state(1:n, 1:n, 3))*(state(0:n - 1, 1:n, 1)**2 + state(1:n, 1:n, 1)**2 &
                                              + state(1:n, 0:n - 1, 2)**2 + state(1:n, 1:n, 2)**2))/2
  print '(3es25.16)', real(ended - began, wp)/rate, rho/2*kinetic/n**2, rho*g/2*sum(state(1:n, 1:n, 3)**2)/n**2
end program
