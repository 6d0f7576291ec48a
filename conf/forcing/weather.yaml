_target_: rheoexp.physics.weather.RandomWeather
ocean_speed: &default ${rheoexp.default:rheoexp.physics.weather.RandomWeather}  # m/s along x, at the peak
wind_speed: *default
cross_ocean_speed: *default  # m/s along y
cross_wind_speed: *default
ocean_period: *default  # s, about which the modes swing; null is steady
wind_period: *default
modes: *default  # the highest wavenumber
seed: *default  # of the modes
