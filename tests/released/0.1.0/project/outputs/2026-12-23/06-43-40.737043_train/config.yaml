name: train
task: rheoexp.tasks.train.train
adapt: rheoexp.tasks.method.suit_data
split: null
seed: 0
cache: outputs/cache
workers: null
rheology:
  _target_: rheoexp.tracking.sources.RheologySource
  path: null
  store: null
material:
  _target_: rheoexp.physics.material.Material
  thickness: 2.0
  ice_density: 900.0
  ocean_density: 1027.0
  air_density: 1.2
  ocean_drag: 0.003
  air_drag: 0.001
  youngs_modulus: 6000000.0
  poisson_ratio: 0.3
  friction: 0.2
dem:
  _target_: rheoexp.floes.settings.FloeSettings
  floes: 5000
  concentration: 0.9
  length: 100000.0
  size_exponent: 1.75
  contact_rules: subzero
  duration: 200000.0
  time_step: null
  sample_interval: 250.0
  averaging_fraction: 0.25
  strips: 10
  columns: 1
  threads: 1
forcing:
  _target_: rheoexp.physics.forcing.HatCurrent
  ocean_speed: 0.5
data:
  _target_: rheoexp.data.settings.DataSettings
  path: profiles.csv
  length: 100000.0
  origin: null
  ends: null
  concentration: null
  thickness: null
  rate: null
  direction: null
  strips: 10
  averaging_fraction: 1.0
  tolerance: 0.25
  sheet: null
  encoding: null
  decimal: null
  day_first: null
  missing: null
  columns:
    case: null
    id: null
    time: null
    date: null
    concentration: null
    x: null
    y: null
    longitude: null
    latitude: null
    width: null
    area: null
    u: null
    v: null
    ocean_u: null
    ocean_v: null
    wind_u: null
    wind_v: null
    stress: null
    stress_xx: null
    stress_yy: null
    rate: null
    viscosity: null
  units:
    time: null
    date: null
    concentration: null
    x: null
    y: null
    longitude: null
    latitude: null
    width: null
    area: null
    u: null
    v: null
    ocean_u: null
    ocean_v: null
    wind_u: null
    wind_v: null
    stress: null
    stress_xx: null
    stress_yy: null
    rate: null
    viscosity: null
network:
  _target_: rheoexp.rheology.paper_network.PaperNetwork
  width: 5
  depth: 2
  activation: tanh
penalty:
  _target_: rheoexp.learning.settings.Penalty
  alpha1: 10000000000.0
  alpha2: 0.03
  beta1: 10000000000.0
  beta2: 1.5e-05
optimizer:
  _target_: rheoexp.learning.optimisers.LBFGS
  updates: 4
  history: 100
training:
  _target_: rheoexp.learning.settings.PaperTraining
  stress_iterations: 2
  velocity_iterations: 2
  distillation_iterations: 12
  relative: false
uncertainty:
  _target_: rheoexp.learning.uncertainty.Uncertainty
solver:
  _target_: rheoexp.continuum.solver.Solver
  elements: 20
  tolerance: 1.0e-09
  max_iterations: 300
tracking:
  _target_: rheoexp.tracking.settings.TrackingSettings
  uri: null
  artifacts: null
  experiment: rheoexp
  run_name: null
  parent: null
