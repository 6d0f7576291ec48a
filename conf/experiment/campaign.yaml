# @package _global_
# Simulate the runs of the law for any floes or, with material.floe_size, runs on your own floes
name: campaign
task: rheoexp.tasks.campaign.make_campaign
split: rheoexp.tasks.campaign.split
campaign:
  _target_: rheoexp.tasks.campaign.CampaignSettings
  share: &default ${rheoexp.default:rheoexp.tasks.campaign.CampaignSettings}  # of the training runs; null is all, or a tenth on your own floes
  only: *default  # the name of a single run to make
