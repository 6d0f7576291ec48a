# @package _global_
# Learn the law for any floes, with coasts and ice edges, and validate it
defaults:
  - /validation: default
  - override /training: history
  - override /network: cohesionless
name: miz
task: rheoexp.tasks.paper.learn_and_validate
data:
  path: shipped:miz_runs
training:
  epochs: 150
  plane_interval: 3
