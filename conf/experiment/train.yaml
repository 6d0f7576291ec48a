# @package _global_
# Learn a law from data.path=FILE, or from the shipped dataset
defaults:
  - /suited_to_data
  - /basin: default
name: train
task: rheoexp.tasks.train.train
adapt: rheoexp.tasks.method.suit_data
