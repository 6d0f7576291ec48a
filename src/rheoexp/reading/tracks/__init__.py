"""Floe tracks, averaged into profiles and tested for steady parallel flow."""
