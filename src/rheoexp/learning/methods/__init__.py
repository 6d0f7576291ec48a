"""Training methods: each file holds one's settings and its work."""
