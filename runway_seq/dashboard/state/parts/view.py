"""Which part of a plan a tab shows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from runway_seq.domain.results.plan import Plan

_Made = TypeVar("_Made")


@dataclass
class View:
    """Changing it never solves again."""

    start_s: int | None = None  # None: the busiest stretch
    length_s: int | None = None  # None: what suits the traffic
    baseline: bool = False
    row: int | None = None  # the selected flight
    editing: bool = False  # its panel has the form for edits, not the one for pins
    follow: bool = False  # bring the selected flight into view
    _made: dict[str, tuple[Plan, object, Any]] = field(default_factory=dict)

    def once(self, name: str, plan: Plan, part: object, make: Callable[[], _Made]) -> _Made:
        """What `make` gave last time, if that was for this part of this plan."""
        last = self._made.get(name)
        if last is None or last[0] is not plan or last[1] != part:
            last = self._made[name] = plan, part, make()
        made: _Made = last[2]
        return made
