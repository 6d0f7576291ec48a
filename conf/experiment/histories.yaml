# @package _global_
# Simulate the floe runs on which a compressible law is trained and tested
name: histories
task: rheoexp.tasks.histories.make_histories
campaign:
  _target_: rheoexp.tasks.histories.CampaignSettings
  parts: ${rheoexp.default:rheoexp.tasks.histories.CampaignSettings}  # each is one file
