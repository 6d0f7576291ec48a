_target_: rheoexp.physics.forcing.HatCurrent
ocean_speed: &default ${rheoexp.default:rheoexp.physics.forcing.HatCurrent}  # m/s, at the peak
