defaults:
  - default
  - _self_

_target_: rheoexp.continuum.firedrake.solver.FiredrakeSolver
processes: &default ${rheoexp.default:rheoexp.continuum.firedrake.solver.FiredrakeSolver}  # MPI ranks for the 2D solve
