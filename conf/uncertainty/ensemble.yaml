_target_: rheoexp.learning.uncertainty.Ensemble
members: &default ${rheoexp.default:rheoexp.learning.uncertainty.Ensemble}  # fits to cases drawn with replacement
iterations: *default  # at most, for each
