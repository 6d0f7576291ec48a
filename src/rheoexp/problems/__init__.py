"""One folder for each kind of problem. Its `kind.py` registers it, and no other code lists it."""
