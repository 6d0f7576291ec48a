# @package _global_
# Learn a law with pressure and memory from floe histories, and validate it
defaults:
  - /validation: default
  - override /training: history
name: compressible
task: rheoexp.tasks.paper.learn_and_validate
data:
  path: shipped:histories
