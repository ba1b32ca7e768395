"""Spellings that people take for the same word."""

_LOOK_ALIKES = str.maketrans("авсекмнортхуё×*,", "abcekmhoptxyexx.")


def folded(word: str) -> str:
    """Without case, spaces, or the difference between Cyrillic and Latin look-alikes: `В12,5` is `b12.5`."""
    return "".join(word.casefold().split()).translate(_LOOK_ALIKES)
