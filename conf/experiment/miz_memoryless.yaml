# @package _global_
# Learn the law for any floes without memory, for hosts that carry no state, and validate it
defaults:
  - miz
name: miz_memoryless
network:
  memory: false
training:
  epochs: 40
