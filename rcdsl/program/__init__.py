"""Syntax tree to checked program: names, dimensions, tables and other scripts."""
