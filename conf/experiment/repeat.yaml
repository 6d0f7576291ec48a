# @package _global_
# Run repeat.run=ID again with its own settings, and compare the metrics
name: repeat
task: rheoexp.tasks.repeat.repeat
adapt: rheoexp.tasks.repeat.recall
repeat:
  _target_: rheoexp.tasks.repeat.RepeatSettings
  run: ???  # its id
  trust: &default ${rheoexp.default:rheoexp.tasks.repeat.RepeatSettings}  # true lets its config name classes from outside rheoexp
