_target_: rheoexp.physics.forcing.CurvedCurrent
ocean_speed: &default ${rheoexp.default:rheoexp.physics.forcing.CurvedCurrent}  # m/s, the peak of the current along x
bend: *default  # amplitude of the streamlines, as a fraction of the side
