"""The Fortran routines that take CICE's own variables, so that its glue is a few calls.

The state belongs to a cell's pack, and not to a thickness. So each routine reads the mean over the
categories, and writes one result to all. Between calls CICE carries it as tracers of the area.
"""

from collections.abc import Sequence

from rheoexp.rheology.compressible.stepping import LONGEST_UNDAMPED

CICE_PUBLIC = tuple(
    f"cice_{routine}"
    for routine in ("prepare", "visc_replpress", "state", "advance_b", "advance_c", "freeze")
)


def cice_procedures(name: str, floes: str, damped_rows: Sequence[int]) -> str:
    """`floes` lists the law's inputs as further arguments."""
    numbers = ", ".join(str(row + 1) for row in damped_rows)
    return f"""\
  ! For CICE, once a step. vice is the ice's volume over the cell's area, in m.
  elemental subroutine {name}_cice_prepare( &
      aice, vice, state{floes}, coefficients)
    real(wp), intent(in) :: aice, vice{floes}
    type({name}_state), intent(in) :: state
    type({name}_coefficients), intent(out) :: coefficients
    call {name}_prepare( &
        aice, vice / max(aice, 1e-30_wp), state{floes}, coefficients)
  end subroutine

  ! For CICE, in place of visc_replpress. divu, tension and shear are multiplied by the cell's
  ! area, as its strain_rates gives them. zetax2 = 2 zeta / tarea, etax2 = 2 eta / tarea and
  ! rep_prs = 2 pressure.
  elemental subroutine {name}_cice_visc_replpress(coefficients, &
      divu, tension, shear, tarear, zetax2, etax2, rep_prs)
    type({name}_coefficients), intent(in) :: coefficients
    real(wp), intent(in) :: divu, tension, shear
    real(wp), intent(in) :: tarear  ! 1 / tarea
    real(wp), intent(out) :: zetax2, etax2, rep_prs
    real(wp) :: zeta, eta, pressure
    call {name}_respond(coefficients, divu * tarear, tension * tarear, &
        shear * tarear, zeta, eta, pressure)
    zetax2 = 2 * zeta * tarear
    etax2 = 2 * eta * tarear
    rep_prs = 2 * pressure
  end subroutine

  ! A cell's state. tracers is the law's part of the cell's trcrn, as (number, category).
  pure function {name}_cice_state(aicen, tracers) result(state)
    real(wp), intent(in) :: aicen(:), tracers(:, :)
    type({name}_state) :: state, other
    integer :: n
    call {name}_start(state)
    do n = 1, size(aicen)
      other%values = tracers(:, n)
      call {name}_mix(state, sum(aicen(:n - 1)), other, aicen(n))
    end do
  end function

  ! On the B grid, after transport and ridging. For the cell (i, j), uvel and vvel are
  ! (i-1:i, j-1:j), dyE is (i-1:i, j) and dxN is (i, j-1:j).
  pure subroutine {name}_cice_advance_b(aicen, vicen, tracers, &
      uvel, vvel, dyE, dxN, dt{floes})
    real(wp), intent(in) :: aicen(:), vicen(:), uvel(:, :), vvel(:, :), dyE(:), dxN(:)
    real(wp), intent(in) :: dt{floes}
    real(wp), intent(inout) :: tracers(:, :)
    call {name}_cice_advance_c(aicen, vicen, tracers, &
        sum(uvel, 2) / 2, sum(vvel, 2) / 2, sum(uvel, 1) / 2, sum(vvel, 1) / 2, &
        dyE, dxN, dt{floes})
  end subroutine

  ! The same on the C grid. uvelE and vvelE are (i-1:i, j), and uvelN and vvelN are (i, j-1:j).
  pure subroutine {name}_cice_advance_c(aicen, vicen, tracers, &
      uvelE, vvelE, uvelN, vvelN, dyE, dxN, dt{floes})
    real(wp), intent(in) :: aicen(:), vicen(:), uvelE(:), vvelE(:), uvelN(:), vvelN(:)
    real(wp), intent(in) :: dyE(:), dxN(:), dt{floes}
    real(wp), intent(inout) :: tracers(:, :)
    type({name}_state) :: state, old
    type({name}_coefficients) :: coefficients
    real(wp) :: divergence, tension, shear, spin, held
    integer, parameter :: recent({len(damped_rows)}) = [integer :: {numbers}]
    state = {name}_cice_state(aicen, tracers)
    if (sum(aicen) > 0) then
      call {name}_cice_prepare( &
          sum(aicen), sum(vicen), state{floes}, coefficients)
      call {name}_cell_rates([uvelE, uvelN], [vvelE, vvelN], [dyE, dxN], &
          divergence, tension, shear, spin)
      old = state
      call {name}_advance(coefficients, state, divergence, tension, shear, spin, dt)
      ! After a long step the recent rate is damped, or jammed ice would close and open in turn.
      held = 1 - {LONGEST_UNDAMPED}_wp / max(dt, {LONGEST_UNDAMPED}_wp)
      state%values(recent) = state%values(recent) &
          + held * (old%values(recent) - state%values(recent))
    end if
    call fill_categories(state, aicen, tracers)
  end subroutine

  ! After the thermodynamics: the area that the cell has gained remembers nothing. aice_init and
  ! mean_init are its concentration and the law's part of its trcr from before.
  pure subroutine {name}_cice_freeze(aice_init, mean_init, aicen, tracers)
    real(wp), intent(in) :: aice_init, mean_init(:), aicen(:)
    real(wp), intent(inout) :: tracers(:, :)
    type({name}_state) :: state, fresh
    state%values = mean_init
    call {name}_start(fresh)
    call {name}_mix(state, aice_init, fresh, max(sum(aicen) - aice_init, 0.0_wp))
    call fill_categories(state, aicen, tracers)
  end subroutine

  pure subroutine fill_categories(state, aicen, tracers)
    type({name}_state), intent(in) :: state
    real(wp), intent(in) :: aicen(:)
    real(wp), intent(out) :: tracers(:, :)
    integer :: n
    do n = 1, size(aicen)
      tracers(:, n) = merge(state%values, 0.0_wp, aicen(n) > 0)
    end do
  end subroutine"""
