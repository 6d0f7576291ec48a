"""Flow curves: a law fitted to stresses at known rates, beside the classical laws."""
