"""Runs a checked program on floats in base units."""
