_target_: rheoexp.rheology.monotone.MonotoneNetwork
width: &default ${rheoexp.default:rheoexp.rheology.monotone.MonotoneNetwork}  # ramps across the logarithm of the rate
sections: *default  # of the spline across the concentrations
rises_with_concentration: *default  # true makes stress rise with concentration too
