# @package _global_
defaults:
  - override /network: monotone
  - override /optimizer: lm
training:
  _target_: rheoexp.problems.flow_curves.training.StressTraining
  smoothing: ${rheoexp.default:rheoexp.problems.flow_curves.training.StressTraining}  # the weight of the network's prior
