_target_: rheoexp.validation.settings.ValidationSettings
tests: &default ${rheoexp.default:rheoexp.validation.settings.ValidationSettings}
references: *default  # the folder of a +experiment=references run; null is the shipped results
rivals: *default  # false scores only the law and free drift
cells: *default  # elements along each side of the 2D mesh
histories: *default  # the tests of a compressible law
