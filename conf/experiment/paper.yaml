# @package _global_
# Learn the law as the paper does, from the shipped dataset, and validate it
defaults:
  - /validation: default
name: paper
task: rheoexp.tasks.paper.learn_and_validate
