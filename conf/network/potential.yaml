_target_: rheoexp.rheology.compressible.network.PotentialNetwork
width: &default ${rheoexp.default:rheoexp.rheology.compressible.network.PotentialNetwork}  # neurons in each of two hidden layers
mechanisms: *default  # ellipses whose stresses add up
memory: *default  # false learns a law for hosts that carry no state
scalars: *default  # numbers that the ice carries, beside its fabric
