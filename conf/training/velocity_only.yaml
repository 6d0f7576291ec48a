# @package _global_
defaults:
  - override /network: monotone
  - override /optimizer: lm
training:
  _target_: rheoexp.problems.profiles.joint.VelocityOnlyTraining
  rounds: &default ${rheoexp.default:rheoexp.problems.profiles.joint.VelocityOnlyTraining}  # each ends by estimating the data's scatter anew
  iterations: *default  # at most, in a round
  smoothing: *default  # the weight of the network's prior
