# @package _global_
# Put runs or sweeps side by side, as a table and an overlay figure
name: compare
task: rheoexp.tasks.compare.compare
compare:
  _target_: rheoexp.tasks.compare.CompareSettings
  runs: &default ${rheoexp.default:rheoexp.tasks.compare.CompareSettings}  # ids or folders; a sweep stands for its jobs
  latest: *default  # how many of the newest runs to take when none is named
