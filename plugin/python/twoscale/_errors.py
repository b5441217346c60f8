"""The library's refusals and warnings, as Python's."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """A fault in what was given. `code` names its kind, and stays the same when the wording changes."""

    __module__ = "twoscale"

    def __init__(self, code: str, cause: str, remedy: str) -> None:
        super().__init__(code, cause, remedy)
        self.code = code
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause}\n  {self.remedy} [{self.code}]"


class InputWarning(UserWarning):
    """Something that a reader of the results must know."""

    __module__ = "twoscale"

    @property
    def code(self) -> str:
        return str(self).rpartition("[")[2].rstrip("]")


def warn(lines: Iterable[str]) -> None:
    """Issues warnings in the name of whoever called the function that calls this."""
    for line in lines:
        warnings.warn(line, InputWarning, stacklevel=3)
