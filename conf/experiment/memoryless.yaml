# @package _global_
# Learn the law of the paper's floes that has no memory and no tension, and validate it
defaults:
  - /validation: default
  - override /training: history
  - override /network: cohesionless
name: memoryless
task: rheoexp.tasks.paper.learn_and_validate
data:
  path: shipped:histories
network:
  memory: false
  any_floes: false
training:
  epochs: 40
