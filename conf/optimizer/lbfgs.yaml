_target_: rheoexp.learning.optimisers.LBFGS
updates: &default ${rheoexp.default:rheoexp.learning.optimisers.LBFGS}  # of the weights in one iteration
history: *default  # steps from which curvature is estimated
