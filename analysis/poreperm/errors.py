"""The errors that are shown to a user as one message."""


class InputError(ValueError):
    """A file or an option cannot be used. The message names the place and the remedy."""


class RunError(RuntimeError):
    """A download or a notebook failed. Earlier results are untouched."""


def count(number: int, noun: str) -> str:
    """Write a count with its noun.

    >>> count(1, "plug"), count(1200, "plug")
    ('1 plug', '1,200 plugs')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
