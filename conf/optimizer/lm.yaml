_target_: rheoexp.learning.optimisers.LevenbergMarquardt
updates: &default ${rheoexp.default:rheoexp.learning.optimisers.LevenbergMarquardt}  # of the weights in one iteration
tolerance: *default  # the relative gain under which it stops
