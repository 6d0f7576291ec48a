defaults:
  - _self_
  - launch
  - material: paper
  - dem: numba
  - forcing: hat
  - data: default
  - channel: null  # slit, pipe or duct, for a flow that pressure drives
  - network: paper
  - penalty: paper
  - optimizer: lbfgs
  - uncertainty: none
  - training: paper  # after the groups that a method chooses for itself
  - solver: default
  - tracking: mlflow

# An experiment sets these four; see rheoexp.tasks.config.Config.
name: none
task: ???
adapt: null
split: null

seed: 0
cache: outputs/cache  # finished simulations and checkpoints
workers: null  # simulations at a time; null fills the cores

rheology:
  _target_: rheoexp.tracking.sources.RheologySource
  path: &default ${rheoexp.default:rheoexp.tracking.sources.RheologySource}  # a rheology.json, a run folder, runs:/ID or models:/NAME/VERSION, or shipped:shear (null), :compressible, :memoryless or :hibler
  store: ${tracking.uri}  # where a run or a model is looked up
  ridging_strength: *default  # Pa: caps a learned compressible law's strength, as Hibler's P*
