# @package _global_
# Score a way of training on cases that it leaves out
defaults:
  - /suited_to_data
  - /basin: default
name: cross_validate
task: rheoexp.tasks.cross_validate.cross_validate
adapt: rheoexp.tasks.method.suit_data
cross_validation:
  _target_: rheoexp.learning.cross_validation.CrossValidationSettings
  folds: &default ${rheoexp.default:rheoexp.learning.cross_validation.CrossValidationSettings}
  give_up_above: *default  # the mean error so far, after each fold; a sweep sets it to prune
  leave_out: *default  # cases, dealt in turn; or speeds, a whole band of them in each fold
