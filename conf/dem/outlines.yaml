_target_: rheoexp.floes.outlines.OutlineSettings
path: ???  # real floe outlines, as GeoJSON or Subzero's JLD2
coordinates: &default ${rheoexp.default:rheoexp.floes.outlines.OutlineSettings}  # degrees, m, km or EPSG:NUMBER; null takes the file's crs, or degrees where the numbers allow it, else m
simplify: *default  # m by which an outline may move, to have fewer vertices and run faster
least_area: *default  # m², under which floes are left out: the smallest sets the time step
concentration: *default  # null is the file's; a lower one leaves floes out at random
length: *default  # m, the side of the periodic square; null is the least that holds the floes
contact_rules: *default  # or rigid: true contact velocities, and no clamp on spin; or smooth: rigid, with a force that rises from zero
duration: *default  # s
time_step: *default  # s; null chooses a stable one from the floes
ballast: *default  # the share of floes that get inertia, for a longer step; null is 1 in 5,000
sample_interval: *default  # s between samples
averaging_fraction: *default  # the last part of the run, over which means are taken
strips: *default  # cells across the flow
columns: *default  # cells along it; more than 1 gives a 2D grid
threads: *default  # for one simulation; the result does not depend on it
land: *default  # a GeoJSON file, a NetCDF mask or a list of outlines, in m from the square's corner
cover: *default  # likewise, where there is ice at the start; null is all of the sea
