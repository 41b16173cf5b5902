"""The least time between two landings on one runway, by wake class."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_SEPARATION_S


@dataclass(frozen=True)
class Separation:
    """`seconds[leader][follower]`, both in the order of `classes`."""

    classes: tuple[str, ...]
    seconds: tuple[tuple[int, ...], ...]
    LEAST_S: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if not self.classes or len(set(self.classes)) < len(self.classes):
            raise InputError("a separation matrix needs at least one class, each named once")
        if [len(row) for row in self.seconds] != [len(self.classes)] * len(self.classes):
            raise InputError("a separation matrix needs one row and one column for each class")
        for leader, row in zip(self.classes, self.seconds, strict=True):
            for follower, gap_s in zip(self.classes, row, strict=True):
                if type(gap_s) is not int or not self.LEAST_S <= gap_s <= MAX_SEPARATION_S:
                    raise InputError(
                        f"the separation of {follower} behind {leader} is {gap_s!r}; "
                        f"give whole seconds from {self.LEAST_S} to {MAX_SEPARATION_S}"
                    )

    @classmethod
    def from_mapping(cls, rows: Mapping[str, Mapping[str, int]]) -> Self:
        """Build from `{leader: {follower: seconds}}`."""
        for leader, row in rows.items():
            if not isinstance(row, Mapping):
                raise InputError(f"the separation row {leader} needs seconds for each follower")
            for follower in sorted(set(rows) ^ set(row)):
                problem = "is missing" if follower in rows else "has no row of its own"
                raise InputError(f"in the separation row {leader}, follower {follower} {problem}")
        return cls(tuple(rows), tuple(tuple(row[name] for name in rows) for row in rows.values()))

    def to_mapping(self) -> dict[str, dict[str, int]]:
        rows = zip(self.classes, self.seconds, strict=True)
        return {leader: dict(zip(self.classes, row, strict=True)) for leader, row in rows}

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.classes)}

    def gap_s(self, leader: str, follower: str) -> int:
        return self.seconds[self.index[leader]][self.index[follower]]


class Minima(Separation):
    """Between take-offs, by wake category or by route. A cell of 0 is no minimum."""

    LEAST_S = 0
