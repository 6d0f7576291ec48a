_target_: hydra_plugins.rheoexp_sweepers.sweepers.OptunaSweeper
params: {}  # key: search space, as on the command line
n_trials: 40  # in the study, counting those of earlier commands
n_jobs: null  # trials handed to the launcher at a time; null is twice the cores, up to n_trials / 5
objectives: [cv/velocity_error]  # all minimised; add roughness for a Pareto front
sampler: tpe  # or random, nsga2
seed: 0  # of the sampler
prune: true  # end a trial that is worse than the median after a fold
repeats: 3  # fresh seeds on which the first and the best trial are compared
study_name: ${name}
storage: null  # a database URI; null is SQLite in mlruns/
