# @package _global_
defaults:
  - override /uncertainty: laplace
training:
  _target_: rheoexp.problems.drift.training.DriftTraining
  unknowns: &default ${rheoexp.default:rheoexp.problems.drift.training.DriftTraining}  # any of law, floe_size, friction, air_drag, turning_angle and current
  penalty: *default  # how firmly the law's weights are held near their start
  iterations: *default  # the most passes through the days
  interval: *default  # s over which velocities are compared, where fixes are that close
  current_scale: *default  # m over which a fitted current is smooth; null is a sixth of the box
  spin_up: *default  # s that each day is run before its buoys start
  time_step: *default  # s, the longest
  tolerance: *default  # of a step's RMS velocity, over the speed
  least_cells: *default  # a coarser grid is solved on cells cut in parts
  threads: *default  # days at a time; null fills the cores
