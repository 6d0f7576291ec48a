# @package _global_
# Score a way of training on forcing cases that it leaves out
name: cross_validate
task: rheoexp.tasks.cross_validate.cross_validate
adapt: rheoexp.tasks.method.suit_data
cross_validation:
  _target_: rheoexp.tasks.cross_validate.CrossValidationSettings
  folds: &default ${rheoexp.default:rheoexp.tasks.cross_validate.CrossValidationSettings}
  give_up_above: *default  # the mean error so far, after each fold; a sweep sets it to prune
  leave_out: *default  # cases, dealt in turn; or speeds, a whole band of them in each fold
