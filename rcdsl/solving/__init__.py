"""Finds the value of one given at which a script just passes."""
