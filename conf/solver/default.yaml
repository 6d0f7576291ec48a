_target_: rheoexp.continuum.solver.Solver
elements: &default ${rheoexp.default:rheoexp.continuum.solver.Solver}  # across a parallel flow
tolerance: *default  # on Newton's step, relative to the forcing's speed
max_iterations: *default  # Newton steps in one solve
