"""A fluid that pressure drives through a slit, a pipe or a duct."""
