"""A report as data. Each writer only spells it."""
