# @package _global_
# Send a storm over loose pack, with a compressible law and no input file
defaults:
  - predict
  - override /forcing: storm
name: storm
task: rheoexp.tasks.storm.storm
rheology:
  path: null  # null is shipped:miz if material.floe_size is given, and else shipped:compressible
storm:
  _target_: rheoexp.tasks.storm.StormSettings
  concentration: &default ${rheoexp.default:rheoexp.tasks.storm.StormSettings}
  length: *default  # m, the side of the periodic square
  cells: *default  # along a side
  duration: *default  # s
