"""The one error for bad input. Code that only computes raises it, and has no other use for texts."""

from typing import Any

from sgdc_core.language import Message, excerpt

__all__ = ["InputError", "excerpt"]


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
