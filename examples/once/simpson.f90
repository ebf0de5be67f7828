! Simpson's rule for the integral of exp(i omega x) over [0, 1].
! Build: gfortran -O2 -o simpson simpson.f90
program simpson
  use iso_fortran_env, only: real64
  implicit none
  character(64) :: argument
  integer :: panels, k
  real(real64) :: omega
  complex(real64) :: total

  call get_command_argument(1, argument)
  read (argument, *) panels
  call get_command_argument(2, argument)
  read (argument, *) omega
  if (panels < 2 .or. mod(panels, 2) /= 0) error stop 'the number of panels must be even'

  total = 1 + exp(cmplx(0, omega, real64))
  do k = 1, panels - 1
    total = total + (2 + 2*mod(k, 2))*exp(cmplx(0, omega*k/panels, real64))
  end do
  print '("INTEGRAL (", D24.16, ",", D24.16, ")")', total/(3*panels)
end program simpson
