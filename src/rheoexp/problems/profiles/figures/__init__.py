"""The figures of profiles, of training on them, and of predicted flows."""
