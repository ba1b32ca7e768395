"""Runs a program on many rows at once.

It gives a row a result only where that is the result of a single run. Any other row is left to the single runner.
"""
