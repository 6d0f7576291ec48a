_target_: rheoexp.physics.forcing.RandomModes
ocean_speed: &default ${rheoexp.default:rheoexp.physics.forcing.RandomModes}  # m/s, at the peak
wind_speed: *default  # m/s, at the peak
period: *default  # s, of the wind's amplitude
seed: *default  # of the modes' amplitudes and phases
