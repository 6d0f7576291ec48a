# @package _global_
# Send MLflow the runs that it missed while it was away
name: upload
task: rheoexp.tasks.upload.upload
upload:
  _target_: rheoexp.tasks.upload.UploadSettings
  folder: &default ${rheoexp.default:rheoexp.tasks.upload.UploadSettings}  # searched for runs that are not in a store
