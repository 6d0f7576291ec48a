_target_: rheoexp.problems.strip.training.FloeScatter
