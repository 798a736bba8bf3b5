"""The one error for bad input. Code that only computes raises it, and has no other use for texts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sgdc_core.language import Message, excerpt

__all__ = ["InputError", "excerpt", "within"]


class InputError(ValueError):
    """Input that cannot be used. ``str(error)`` names the cause in one line."""

    def __init__(self, key: str, /, **values: Any) -> None:
        super().__init__(key)
        self.message = Message(key, **values)

    @classmethod
    def saying(cls, message: Message) -> "InputError":
        """The error whose cause is this message."""
        return cls(message.key, **message.values)

    def __str__(self) -> str:
        return self.message.text("en")


@contextmanager
def within(name: str) -> Iterator[None]:
    """Make an `InputError` that is raised inside say which file, or which part of the input, it is about."""
    try:
        yield
    except InputError as error:
        raise InputError("file.within", name=excerpt(name, 200), cause=error.message) from None
