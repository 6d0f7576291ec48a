# @package _global_
# Read Subzero.jl's floe (JLD2) or grid (NetCDF) output into a dataset, without Julia
name: import_subzero
task: rheoexp.tasks.import_subzero.import_subzero
subzero:
  _target_: rheoexp.floes.subzero.output.ImportSettings
  paths: ???  # a file, or a list with one for each case
  speeds: &default ${rheoexp.default:rheoexp.floes.subzero.output.ImportSettings}  # m/s, the forcing's speed in each file; null is that of forcing=
  concentrations: *default  # each file's nominal value, so that cases group; null is as measured
  origin: *default  # m, the south-west corner of a floe file's domain
  stress_unit: *default  # Pa, or N/m for the branch gd/rheology; null tells from the file
