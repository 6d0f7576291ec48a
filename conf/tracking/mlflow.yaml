_target_: rheoexp.tracking.location.TrackingSettings
uri: &default ${rheoexp.default:rheoexp.tracking.location.TrackingSettings}  # null is MLFLOW_TRACKING_URI, or else SQLite in mlruns/
artifacts: *default  # where a new MLflow experiment keeps files; null is beside the store
experiment: *default  # the MLflow experiment; null is MLFLOW_EXPERIMENT_NAME or _ID, or else rheoexp
run_name: *default  # null is the experiment, and what was changed
parent: *default  # the id of the run to nest under; sweeps set it
