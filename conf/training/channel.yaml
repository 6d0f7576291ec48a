# @package _global_
defaults:
  - override /network: monotone
  - override /uncertainty: laplace
training:
  _target_: rheoexp.problems.channel.method.ChannelTraining
  smoothing: ${rheoexp.default:rheoexp.problems.channel.method.ChannelTraining}  # the weight of the network's prior
