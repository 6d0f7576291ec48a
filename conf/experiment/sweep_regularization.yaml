# @package _global_
# With -m: tune the method's weights by cross-validation, with Optuna
defaults:
  - cross_validate
  - override /hydra/sweeper: search
name: sweep_regularization
cross_validation:
  leave_out: speeds
hydra:
  mode: MULTIRUN
  sweeper:
    params:  # those of the paper's method; another method puts its own in their place
      penalty.alpha2: tag(log, interval(1e-4, 1e2))
      penalty.beta2: tag(log, interval(1e-8, 1e-1))
