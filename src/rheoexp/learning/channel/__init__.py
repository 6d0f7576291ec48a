"""Learning a fluid's law from its velocities in a channel."""
