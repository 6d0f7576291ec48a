"""Laws with a pressure: σ = 2 η D′ + (ζ tr D − p) I, as a mean over the whole cell."""
