"""What the package raises and warns with."""


class Error(Exception):
    """A file or a request was refused. The message names the cause, and any file and line."""

    __module__ = "hcmap"

    status: str = "argument"
    """One of "argument", "io", "format", "topology", "limit" and "memory"."""


class ArgumentError(Error, ValueError):
    """An argument has the right type, but a value that makes no sense."""

    __module__ = "hcmap"


class SplineWarning(UserWarning):
    """A file was odd, or a result falls short of what was asked."""

    __module__ = "hcmap"


def refusal(message: str, status: str) -> Error:
    error = Error(message)
    error.status = status
    return error
