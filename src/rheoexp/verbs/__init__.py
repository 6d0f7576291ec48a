"""The verbs, one to a file. Each serves every kind of problem, for tasks and for notebooks."""
