# @package _global_
defaults:
  - override /network: potential
  - override /uncertainty: scatter
training:
  _target_: rheoexp.problems.strip.training.HistoryTraining
  epochs: &default ${rheoexp.default:rheoexp.problems.strip.training.HistoryTraining}  # passes over all histories; null is 150, or more for few histories
  least_updates: *default  # of the weights, which may add epochs; null is 600, or 0 if epochs is given
  batch: *default  # histories in one update
  learning_rate: *default  # Adam's, at its peak
  weight_decay: *default
  concentration_weight: *default  # beside the velocity's error, which has 1
  stress_weight: *default
  cells: *default  # across the flow, in training
  time_step: *default  # s, the longest, for the paper's floes; it goes as the size of others
  enough_steps: *default  # a run that would need more takes longer steps
  plane_cells: *default  # along a side, for runs in the plane
  plane_interval: *default  # each of those takes part in one epoch of so many
