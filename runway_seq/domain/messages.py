"""Errors, warnings and reasons that carry the settings, flights and remedies that they speak of.

A message is its own text as the command line words it, with flags. Another front words it anew
from its parts.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, Self

_UNIT = re.compile(r"_(?:s|nm|kt)$")


def flag_of(key: str) -> str:
    """A setting's option is its key without the unit."""
    return "--" + _UNIT.sub("", key.rpartition(".")[2]).replace("_", "-")


class Mention(NamedTuple):
    """Names a setting, by its key."""

    key: str

    def __str__(self) -> str:
        return flag_of(self.key)


class Remedy(NamedTuple):
    """A value for a setting that would settle the matter."""

    key: str
    value: str | int | float | bool

    def __str__(self) -> str:
        return flag_of(self.key) + ("" if self.value is True else f" {self.value}")


Part = str | Mention | Remedy


class Message(str):
    """Build one from text, mentions, remedies and other messages. An f-string keeps only text."""

    parts: tuple[Part, ...]
    rows: tuple[int, ...]  # of the flights concerned

    def __new__(cls, *parts: Part, rows: Iterable[int] = ()) -> Self:
        inner = [part for part in parts if isinstance(part, Message)]
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(
            each for part in parts for each in (part.parts if isinstance(part, Message) else [part])
        )
        message.rows = tuple(dict.fromkeys([*rows, *(row for m in inner for row in m.rows)]))
        return message

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return tuple(part for part in self.parts if isinstance(part, Remedy))

    def worded(self, spell: Callable[[Mention | Remedy], str]) -> str:
        return "".join(part if isinstance(part, str) else spell(part) for part in self.parts)


def joined(separator: str, parts: Iterable[Part]) -> Message:
    """`str.join` that keeps the data."""
    return Message(*[each for part in parts for each in (separator, part)][1:])
