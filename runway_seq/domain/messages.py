"""Errors, warnings and reasons that carry the settings, flights and remedies that they speak of.

A message is its own text as the command line words it, with flags. Another front words it anew
from its parts.
"""

import re
import shlex
from collections.abc import Callable, Iterable
from typing import NamedTuple, Self

_UNIT = re.compile(r"_(?:s|nm|kt)$")


def flag_of(key: str) -> str:
    """A setting's option is its key without the unit."""
    return "--" + _UNIT.sub("", key.rpartition(".")[2]).replace("_", "-")


class Mention(NamedTuple):
    """Names a setting, by its key."""

    key: str
    syntax: str = ""  # how its value is typed on the command line: `eta=HEADER`
    label: str = ""  # of the control that is meant, if not the setting's own
    by_key: bool = False  # the text has the key, as in a scenario file, in place of the flag

    def __str__(self) -> str:
        return self.key if self.by_key else f"{flag_of(self.key)} {self.syntax}".rstrip()


class Remedy(NamedTuple):
    """A value for a setting that would settle the matter."""

    key: str
    value: str | int | float | bool

    def __str__(self) -> str:
        if isinstance(self.value, bool):
            return flag_of(self.key if self.value else f"no_{self.key}")
        value = str(self.value)
        return f"{flag_of(self.key)} {_as_typed(value)}"


def _as_typed(value: str) -> str:
    """In quotes where a shell would take it apart."""
    if not value.isprintable():
        return repr(value)
    return value if re.fullmatch(r"[\w@%+=:,./!-]+", value) else shlex.quote(value)


Part = str | Mention | Remedy


class Message(str):
    """Build one from text, mentions, remedies and other messages. An f-string keeps only text."""

    parts: tuple[Part, ...]
    rows: tuple[int, ...]  # of the flights concerned
    remedies: tuple[Remedy, ...]  # those in the text, and the `offers`, which it leaves unsaid

    def __new__(cls, *parts: Part, rows: Iterable[int] = (), offers: Iterable[Remedy] = ()) -> Self:
        inner = [part for part in parts if isinstance(part, Message)]
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(
            each for part in parts for each in (part.parts if isinstance(part, Message) else [part])
        )
        message.rows = tuple(dict.fromkeys([*rows, *(row for m in inner for row in m.rows)]))
        said = [part for part in parts if isinstance(part, Remedy)]
        within = [remedy for each in inner for remedy in each.remedies]
        message.remedies = tuple(dict.fromkeys([*said, *within, *offers]))
        return message

    def worded(self, spell: Callable[[Mention | Remedy], str]) -> str:
        return "".join(part if isinstance(part, str) else spell(part) for part in self.parts)


class Doubt(Message):
    """A warning that the input may have been misread. Each of its remedies is an answer."""

    topic: str = ""  # accepting this closes it
    question: str = ""  # the text without its answers


def joined(separator: str, parts: Iterable[Part]) -> Message:
    """`str.join` that keeps the data."""
    return Message(*[each for part in parts for each in (separator, part)][1:])


def prefixed(prefix: str, message: str) -> Message:
    """Every line of the message with the prefix in front."""
    whole = Message(message)
    parts = (p.replace("\n", f"\n{prefix}") if isinstance(p, str) else p for p in whole.parts)
    return Message(prefix, *parts, rows=whole.rows, offers=whole.remedies)


def message_of(fault: Exception) -> Message:
    """An error's text with its data, which `str` would drop."""
    given = fault.args[0] if fault.args else None
    return given if isinstance(given, Message) else Message(str(fault))
