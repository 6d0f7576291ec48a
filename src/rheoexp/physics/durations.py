"""Spans of time, in s."""

HOUR = 3600.0
DAY = 24 * HOUR
