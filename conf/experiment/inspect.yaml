# @package _global_
# Show what is understood of data.path=FILE or of basin.*, without training on it
defaults:
  - /basin: default
  - _self_

name: inspect
task: rheoexp.tasks.inspection.inspect
