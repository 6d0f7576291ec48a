"""A shear law for other models, as its viscosity, its stress and the derivative of that."""
