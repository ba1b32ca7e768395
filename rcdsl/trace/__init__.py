"""A finished run as data: each step with its formula, its numbers and what it rests on."""
