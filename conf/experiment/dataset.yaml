# @package _global_
# Simulate the paper's 28 training cases, or others, in parallel
name: dataset
task: rheoexp.tasks.dataset.make_dataset
split: rheoexp.tasks.dataset.split
dataset:
  _target_: rheoexp.tasks.dataset.DatasetSettings
  concentrations: &default ${rheoexp.default:rheoexp.tasks.dataset.DatasetSettings}
  ocean_speeds: *default  # m/s, peaks of the hat current
