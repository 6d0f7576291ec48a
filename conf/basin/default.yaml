_target_: rheoexp.reading.basin_options.BasinSettings
wind: &default ${rheoexp.default:rheoexp.reading.basin_options.BasinSettings}  # a NetCDF file, a folder, a pattern or a list, on any grid
current: *default  # likewise
ice: *default  # likewise: the concentration, and perhaps the thickness
box: *default  # [west,east,south,north] in degrees; null is the files' own grid
cell: *default  # m; null is about the finest file's
start: *default  # such as 2020-05-01 or 2020-05-01T12:00, in UTC; null is the files' first time
end: *default  # null is their last
land_flag: *default  # the value of the concentration that means land, or a list
missing_flag: *default  # the one that means a gap
mask_land: *default  # the value of a mask that means land; null tells from the file
depth: *default  # m, of the current that drags the ice, where the file has several levels
vectors: *default  # grid or east_north, for components that do not say which they are
mean_thickness: *default  # true if the thickness is a mean over the cell; null tells from the file
