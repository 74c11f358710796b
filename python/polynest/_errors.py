"""What polynest raises and warns of."""


class Error(ValueError):
    """Bad input. `line` and `column` count from 1, and are None unless it came from text."""

    __module__ = "polynest"

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class LimitError(Error):
    """The result would pass one of the limits of `set_limits`."""

    __module__ = "polynest"


class InputWarning(UserWarning):
    """Text that was read, but perhaps not as it was meant."""

    __module__ = "polynest"
