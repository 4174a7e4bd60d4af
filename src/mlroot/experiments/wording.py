"""The former home of a name in `exhibits`."""

from mlroot.experiments.exhibits.design import design_in_words

__all__ = ["design_in_words"]
