_target_: rheoexp.problems.profiles.paper.PaperTraining
stress_iterations: &default ${rheoexp.default:rheoexp.problems.profiles.paper.PaperTraining}
velocity_iterations: *default
distillation_iterations: *default
relative: *default  # true divides each case's velocity residuals by its peak speed
