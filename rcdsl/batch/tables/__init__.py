"""Reads tables as analysis programs and people save them. Every cell stays text until a given needs it."""
