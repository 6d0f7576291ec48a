# @package _global_
# Run one floe simulation, and write its profiles
name: simulate
task: rheoexp.tasks.simulate.simulate
movie:
  _target_: rheoexp.tasks.simulate.MovieSettings
  record: &default ${rheoexp.default:rheoexp.tasks.simulate.MovieSettings}  # true writes floes.mp4, and so runs even a cached case again
  frames: *default  # about so many, at 20 a second, and at most one a sample
