defaults:
  - numba
  - _self_

_target_: rheoexp.floes.subzero.bridge.SubzeroSettings
