_target_: rheoexp.reading.source.DataSettings
path: &default ${rheoexp.default:rheoexp.reading.source.DataSettings}  # a dataset, or a file, folder or pattern of profiles, stresses or tracks; null is the shipped dataset
length: *default  # m, the period of a table's profiles, or the distance between their ends
origin: *default  # m, the position of the first end; null takes it from the rows
ends: *default  # periodic, walls, given (by the outer rows) or [u0,u1]; null: periodic, given for tracks
concentration: *default  # of all rows, in place of a column
thickness: *default  # m, to turn the ice's stress from Pa into N/m
rate: *default  # a stress table's rate: shear is du/dy, strain is half of it; null tells from the file
direction: *default  # of the tracks' flow, in degrees anticlockwise from x or east; null is the mean
strips: *default  # across the flow, over which tracks are averaged
averaging_fraction: *default  # the last part of the time of tracks or LAMMPS blocks that is averaged
tolerance: *default  # how far tracks may be from steady and parallel, as a share of their shear
sheet: *default  # of a workbook; null reads every sheet that holds a table
steps: *default  # of a rheometer's run to use: names, numbers or all; null takes the sweeps
encoding: *default  # of a text file; null tells from the file
decimal: *default  # point or comma; null tells from the file
day_first: *default  # whether 01/02/2024 is in February; null tells from the file
missing: *default  # a number that marks a gap, such as -999, or a list of them
columns:  # the heading of each column, where it has no usual name; false leaves one out
  case: null
  step: null
  modulus: null
  id: null
  time: null
  date: null
  year: null
  month: null
  day: null
  day_of_year: null
  fix_day: null
  hour: null
  minute: null
  second: null
  concentration: null
  x: null
  y: null
  longitude: null
  latitude: null
  width: null
  area: null
  u: null
  v: null
  ocean_u: null
  ocean_v: null
  wind_u: null
  wind_v: null
  stress: null
  stress_xx: null
  stress_yy: null
  rate: null
  viscosity: null
  thickness: null
  pressure_drop: null
  pressure_gradient: null
units:  # the unit of each column, where the file gives none or a wrong one
  time: null
  date: null
  concentration: null
  x: null
  y: null
  longitude: null
  latitude: null
  width: null
  area: null
  u: null
  v: null
  ocean_u: null
  ocean_v: null
  wind_u: null
  wind_v: null
  stress: null
  stress_xx: null
  stress_yy: null
  rate: null
  viscosity: null
  thickness: null
  pressure_drop: null
  pressure_gradient: null
