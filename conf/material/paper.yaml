_target_: rheoexp.physics.material.Material
thickness: &default ${rheoexp.default:rheoexp.physics.material.Material}  # m
ice_density: *default  # kg/m³
ocean_density: *default  # kg/m³
air_density: *default  # kg/m³
ocean_drag: *default  # Co
air_drag: *default  # Ca
youngs_modulus: *default  # Pa
poisson_ratio: *default
friction: *default  # between floes
coriolis: *default  # f in 1/s, about 1.4e-4 in the Arctic; for floes and compressible laws
turning_angle: *default  # degrees anticlockwise, of the ocean's drag; likewise
sea_surface_tilt: *default  # true: f acts on u − u_ocean, as in CICE; false: on u
floe_size: *default  # m, the root of the mean floe area; shipped:miz reads it, and the friction
