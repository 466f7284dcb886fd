"""The exceptions and the warnings."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of Poise's exceptions. A message calls an option by its flag: `--high-pass` is `high_pass`."""

    __module__ = "poise"


class InputError(Error, OSError, ValueError):
    """Audio or a file that cannot be read, understood or written."""

    __module__ = "poise"


class UsageError(Error, ValueError):
    """Arguments that make no sense, such as a name that no track has."""

    __module__ = "poise"


class PoiseWarning(UserWarning):
    """Something that Poise has dropped, guessed or cannot tell, and that did not stop the work."""

    __module__ = "poise"


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """Gives the warnings at the user's line. `depth` counts the package's functions between that and this."""
    for message in messages:
        warnings.warn(message, PoiseWarning, stacklevel=2 + depth)
