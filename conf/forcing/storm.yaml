_target_: rheoexp.physics.weather.TravellingStorm
wind_speed: &default ${rheoexp.default:rheoexp.physics.weather.TravellingStorm}  # m/s, near the peak
radius: *default  # of the strongest wind, as a fraction of the side
inflow: *default  # degrees by which the wind spirals in
heading: *default  # degrees anticlockwise from x
crossing: *default  # s in which the eye travels one side
ocean_speed: *default  # m/s, of the gyre under it
