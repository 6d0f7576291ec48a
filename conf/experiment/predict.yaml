# @package _global_
# Solve for the flow under the forcing table data.path=FILE, with the law at rheology.path
defaults:
  - /basin: default
  - _self_

name: predict
task: rheoexp.tasks.predict.predict

predict:
  _target_: rheoexp.continuum.prediction.PredictSettings
  time_step: &default ${rheoexp.default:rheoexp.continuum.prediction.PredictSettings}  # s, the longest step of an unsteady flow
  start: *default  # of an unsteady flow: steady (under the first forcing), free_drift or rest
  snapshots: *default  # the most times that are saved, beside the first
  pressure_drop: *default  # Pa, in a channel: one or a list, in place of a table
  pressure_gradient: *default  # Pa/m, likewise
  duration: *default  # s, for which a compressible law is run under a steady forcing
  plane:  # for forcing on (time, y, x)
    _target_: rheoexp.continuum.plane_prediction.PlaneSettings
    tolerance: &plane ${rheoexp.default:rheoexp.continuum.plane_prediction.PlaneSettings}  # of a step's RMS velocity, over the speed
    max_iterations: *plane  # in one step
    least_cells: *plane  # a coarser grid is solved on cells cut in parts
    threads: *plane  # the result does not depend on it
    movie: *plane  # true writes prediction.mp4
    buoys: *plane  # a table of places from which virtual buoys are followed, into buoys.csv
