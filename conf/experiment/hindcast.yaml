# @package _global_
# Score the law at rheology.path on the drift in data.path=FILE, under the forcing in basin.*
defaults:
  - /basin: default
  - _self_

name: hindcast
task: rheoexp.tasks.hindcast.hindcast

hindcast:
  _target_: rheoexp.problems.drift.settings.HindcastSettings
  spin_up: &default ${rheoexp.default:rheoexp.problems.drift.settings.HindcastSettings}  # s that each day is run before its buoys start
  time_step: *default  # s, the longest
  tolerance: *default  # of a step's RMS velocity, over the speed
  least_cells: *default  # a coarser grid is solved on cells cut in parts
  threads: *default  # days at a time; null fills the cores
  refit: *default  # what to fit anew for each law, such as [air_drag,turning_angle,current]
  folds: *default  # of blocks of days: each day is scored by the fit that left it out
  penalty: *default  # these four are those of training=drift
  iterations: *default
  interval: *default
  current_scale: *default
