# @package _global_
# Write the law at rheology.path as Fortran, C, NumPy, TorchScript, and a look-up table or JAX
name: export
task: rheoexp.tasks.export.export

export:
  _target_: rheoexp.rheology.export.settings.ExportSettings
  name: &default ${rheoexp.default:rheoexp.rheology.export.settings.ExportSettings}  # of the files, and the prefix of their functions
  formats: *default
  folder: *default  # gets a copy of the files, which are always in the run's folder too
  rate: *default  # the functions take shear (du/dy) or strain (half of it); null follows the law's data
  table_tolerance: *default  # relative, of the table's viscosity and stress when interpolated
  table_compression: *default  # false writes classic NetCDF, which is many times larger
  precision: *default  # double or single; single needs formats=fortran
