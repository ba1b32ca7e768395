"""Units, dimensions and the spelling of numbers."""
