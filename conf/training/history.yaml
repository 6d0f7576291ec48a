# @package _global_
defaults:
  - override /network: potential
training:
  _target_: rheoexp.learning.methods.history.HistoryTraining
  epochs: &default ${rheoexp.default:rheoexp.learning.methods.history.HistoryTraining}  # passes over all histories
  least_updates: *default  # of the weights: a few histories get more epochs
  batch: *default  # histories in one update
  learning_rate: *default  # Adam's, at its peak
  weight_decay: *default
  concentration_weight: *default  # beside the velocity's error, which has 1
  stress_weight: *default
  cells: *default  # across the flow, in training
  time_step: *default  # s, the longest
  enough_steps: *default  # a run that would need more takes longer steps
