"""What a calibration found: a cell for each gap of the model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.inputs.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

CONFIDENCE = 0.95
_TITLES = {
    "separation": "{follower} behind {leader}",
    "departure_separation": "Take-off of {follower} behind {leader}",
    "departure_interval_s": "Take-off behind a take-off",
    "same_route_s": "Take-off on the same route",
    "arrival_departure_s": "Take-off behind a landing",
    "departure_arrival_s": "Landing behind a take-off",
}


class Gap(NamedTuple):
    """One figure of a scenario: its key and, in a matrix, its categories."""

    key: str
    leader: str = ""
    follower: str = ""

    @property
    def title(self) -> str:
        return _TITLES[self.key].format(leader=self.leader, follower=self.follower)


class Cell(NamedTuple):
    gap: Gap
    seconds: int  # to plan with
    modelled_s: int  # by the scenario as it was
    seen: int  # gaps of this kind, idle ones included
    waiting: int  # those in which the follower was waiting
    # None in a thin cell, whose seconds are not its own mean.
    mean_s: float | None = None
    low_s: float | None = None
    high_s: float | None = None

    def as_row(self) -> dict[str, Any]:
        return self.gap._asdict() | {
            "seconds": self.seconds,
            "modelled_s": self.modelled_s,
            "learnt": self.mean_s is not None,
            "seen": self.seen,
            "count": self.waiting,
            "mean_s": self.mean_s,
            "low_s": self.low_s,
            "high_s": self.high_s,
        }


def mean_gaps_s(cells: Sequence[Cell]) -> tuple[float, float] | None:
    """The observed and the modelled mean over the waiting followers of the learnt cells."""
    learnt = [(cell.waiting, cell.mean_s, cell.modelled_s) for cell in cells if cell.mean_s]
    if not (waiting := sum(count for count, _, _ in learnt)):
        return None
    observed_s = sum(count * mean_s for count, mean_s, _ in learnt) / waiting
    return observed_s, sum(count * gap_s for count, _, gap_s in learnt) / waiting


@dataclass(frozen=True)
class Calibration:
    scheme: str | None  # None with categories of the user's own
    runways: tuple[str, ...]  # those learnt from
    landings: int
    takeoffs: int
    cells: tuple[Cell, ...]  # the whole matrix of landings first
    warnings: tuple[str, ...] = ()

    @property
    def between_landings(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.gap.key == "separation"]

    @property
    def settings(self) -> dict[str, Any]:
        """The gaps under their scenario keys."""
        settings: dict[str, Any] = defaultdict(lambda: defaultdict(dict))
        for (key, leader, follower), seconds, *_ in self.cells:
            if leader:
                settings[key][leader][follower] = seconds
            else:
                settings[key] = seconds
        return {key: dict(v) if isinstance(v, dict) else v for key, v in settings.items()}

    def adopted(self, scenario: Scenario) -> Scenario:
        return scenario.replace(**self.settings)

    def table(self) -> pd.DataFrame:
        """The matrix of landings, as a separation file holds it."""
        from runway_seq.studies.tables import frame

        return frame([{"leader": name} | row for name, row in self.settings["separation"].items()])

    def cells_table(self) -> pd.DataFrame:
        from runway_seq.studies.tables import frame

        return frame([cell.as_row() for cell in self.cells])

    def as_json(self) -> dict[str, Any]:
        means_s = mean_gaps_s(self.between_landings)
        return {
            "format": JSON_FORMAT,
            "scheme": self.scheme,
            "runways": list(self.runways),
            "landings": self.landings,
            "takeoffs": self.takeoffs,
            **self.settings,
            "mean_gap_s": means_s and round(means_s[0], 1),
            "modelled_mean_gap_s": means_s and round(means_s[1], 1),
            "confidence": CONFIDENCE,
            "cells": [cell.as_row() for cell in self.cells],
            "warnings": list(self.warnings),
        }
