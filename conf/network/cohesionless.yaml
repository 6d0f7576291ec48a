_target_: rheoexp.rheology.compressible.cohesionless.CohesionlessNetwork
width: &default ${rheoexp.default:rheoexp.rheology.compressible.cohesionless.CohesionlessNetwork}  # neurons in each of two hidden layers
mechanisms: *default  # teardrops whose stresses add up
memory: *default  # false learns a law for hosts that carry no state
scalars: *default  # numbers that the ice carries, beside its fabric
any_floes: *default  # whether it reads the floe size and the friction
length: *default  # floes over which the recent strain rate spreads
