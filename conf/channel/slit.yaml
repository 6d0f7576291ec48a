_target_: rheoexp.physics.channel.Slit
length: &default ${rheoexp.default:rheoexp.physics.channel.Slit}  # m, over which the pressure drops; not needed with a gradient
width: *default  # m, the gap between the plates
height: *default  # m; of the two the smaller is the gap, and the larger only scales the flow rate
origin: *default  # of the positions: centre or wall; null tells from the velocities
centre: *default  # m, by which the centre line lies further along than the origin says
slip: *default  # m/s at a wall stress of 1 Pa
slip_exponent: *default  # of the wall stress, in the speed of slip
fit: *default  # what training fits too, from [slip,width,centre]
tolerance: *default  # how well a fitted width or centre is known, as a share of the width
pressure_drop: *default  # Pa, for a file that holds no pressure; a list has one for each case
pressure_gradient: *default  # Pa/m, likewise
