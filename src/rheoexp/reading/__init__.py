"""Users' files in, data out."""
