"""Warnings that point at the user's code."""

import sys
import warnings


def warn_user(message: str) -> None:
    """Give a warning that names the user's own line, and none of this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mlroot."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
