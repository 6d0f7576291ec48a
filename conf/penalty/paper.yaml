_target_: rheoexp.learning.objective.Penalty
alpha1: &default ${rheoexp.default:rheoexp.learning.objective.Penalty}  # monotonicity, in the stress step
alpha2: *default  # ℓ1 norm of the weights, in the stress step
beta1: *default  # monotonicity, in the velocity step
beta2: *default  # ℓ1 norm of the weights, in the velocity step
