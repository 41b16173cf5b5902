"""What a caller hands to the reader, and the refusal that a choice of column would settle."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message


class Upload(NamedTuple):
    name: str
    data: bytes


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # field -> header; "" for none
    where: Sequence[str] = ()  # "HEADER=VALUE" or "HEADER!=VALUE"
    date: datetime.date | str | None = None
    timezone: str | None = None
    sheet: str | None = None

    @property
    def day(self) -> datetime.date | None:
        if isinstance(self.date, datetime.datetime):
            return self.date.date()
        if not isinstance(self.date, str):
            return self.date
        try:
            return datetime.date.fromisoformat(self.date.strip())
        except ValueError:
            raise InputError(
                Message(Mention("date"), f" {self.date!r} is no date; write it as 2026-03-02")
            ) from None


class ColumnNeeded(InputError):  # noqa: N818
    """`--column FIELD=HEADER` would settle this, with one of `headers`."""

    def __init__(
        self, message: str, field: str = "", headers: Sequence[str] = (), problem: str = ""
    ) -> None:
        super().__init__(message)
        self.field, self.headers = field, tuple(headers)
        self.problem = problem  # the message without its advice
