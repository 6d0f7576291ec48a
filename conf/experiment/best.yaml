# @package _global_
# Learn the law by our best method, with error bars and a formula, and validate it
defaults:
  - /validation: default
  - override /training: velocity_only
  - override /uncertainty: laplace
name: best
task: rheoexp.tasks.paper.best
