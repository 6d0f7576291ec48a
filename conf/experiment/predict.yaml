# @package _global_
# Solve for the flow under the forcing table data.path=FILE, with the law at rheology.path
name: predict
task: rheoexp.tasks.predict.predict

predict:
  _target_: rheoexp.continuum.prediction.PredictSettings
  time_step: &default ${rheoexp.default:rheoexp.continuum.prediction.PredictSettings}  # s, the longest step of an unsteady flow
  start: *default  # of an unsteady flow: steady (under the first forcing), free_drift or rest
  snapshots: *default  # the most times that are saved, beside the first
  pressure_drop: *default  # Pa, in a channel: one or a list, in place of a table
  pressure_gradient: *default  # Pa/m, likewise
