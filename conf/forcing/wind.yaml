_target_: rheoexp.physics.forcing.CosineWind
wind_speed: &default ${rheoexp.default:rheoexp.physics.forcing.CosineWind}  # m/s, at the peak
