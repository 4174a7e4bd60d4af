"""What mlroot raises."""


class InputError(ValueError):
    """A series, a file or a setting that cannot be used. The message names the cause."""


class ConvergenceError(InputError):
    """The likelihood of this series has no maximum that the iteration could reach."""
