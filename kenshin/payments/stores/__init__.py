"""Paying at a convenience store: the slip, and the collector's results."""
