_target_: rheoexp.rheology.paper_network.PaperNetwork
width: &default ${rheoexp.default:rheoexp.rheology.paper_network.PaperNetwork}  # neurons in a hidden layer
depth: *default  # hidden layers
activation: *default  # or softplus, silu, elu
