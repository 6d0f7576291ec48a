"""Flows across a strip that change in time, and the compressible laws that they teach."""
