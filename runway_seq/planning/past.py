"""What a replan inherits from the previous plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Slot


class Gone(NamedTuple):
    """A flight that landed before the freeze time and has left the list. Its wake has not."""

    label: str
    categories: frozenset[str]
    slot: Slot


@dataclass(frozen=True)
class Past:
    """Flights are known by their index in the problem."""

    former: Mapping[int, Slot] = field(default_factory=dict)
    freeze_s: int | None = None
    frozen: Mapping[int, Slot] = field(default_factory=dict)
    gone: tuple[Gone, ...] = ()


NO_PAST = Past()
