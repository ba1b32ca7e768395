"""Audit of someone else's figures, and the explanation of one value. Both replay a run with some values changed."""
