# @package _global_
# Carry on training a compressible law, on the runs of a campaign or on your own histories
defaults:
  - override /training: history
name: fine_tune
task: rheoexp.tasks.fine_tune.fine_tune
data:
  path: ???
rheology:
  path: shipped:miz
training:
  epochs: 20
  learning_rate: 0.002
  weight_decay: 0.0
