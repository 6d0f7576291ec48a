_target_: rheoexp.learning.optimisers.Adam
updates: &default ${rheoexp.default:rheoexp.learning.optimisers.Adam}  # of the weights in one iteration
learning_rate: *default
