"""The built-in wake schemes, and how their minima in nautical miles become seconds."""

import csv
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from runway_seq.domain.errors import InputError
from runway_seq.domain.scenario import Scenario
from runway_seq.domain.separation import Separation

TABLES = Path(__file__).parent / "tables"
_AROUND_A_LETTER = re.compile(r"(?:RECATEU|RECAT|CWT|WTG|WTC|CATEGORY|CAT|GROUP)([A-Z]{1,2})")


@dataclass(frozen=True)
class Scheme:
    name: str
    title: str
    column: str  # of the aircraft table
    speeds_kt: Mapping[str, int]  # by category, largest aircraft first
    words: Mapping[str, str]  # category -> its other spellings, space-separated

    @property
    def categories(self) -> tuple[str, ...]:
        return tuple(self.speeds_kt)

    @cached_property
    def wake_minima_nm(self) -> dict[str, dict[str, Fraction]]:
        """`[leader][follower]`; 0 where only the radar minimum applies."""
        lines = (TABLES / "schemes" / f"{self.name}.csv").read_text("utf-8").splitlines()
        return {
            row["leader"]: {name: Fraction(row[name] or 0) for name in self.categories}
            for row in csv.DictReader(lines)
        }

    def category(self, text: str) -> str | None:
        """The category that `text` spells in this scheme: `h`, `Heavy`, `CAT-B`, `H (Heavy)`."""
        key = re.sub(r"[\s_.-]", "", text.upper())
        if match := _AROUND_A_LETTER.fullmatch(key):
            key = match[1]
        if key in self._spellings:
            return self._spellings[key]
        if match := re.fullmatch(r"\s*(\w+)\s*[-(:=]\s*([\w -]+)\)?\s*", text):
            letter, word = self.category(match[1]), self.category(match[2])
            return letter if letter == word else None
        return None

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {
            spelling: name
            for name in self.categories
            for spelling in (name, *self.words.get(name, "").split())
        }


SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme(
            "icao",
            "ICAO wake turbulence categories",
            "icao_wtc",
            {"J": 138, "H": 143, "M": 132, "L": 90},
            # EUROCONTROL's airport data adds the engine to the letter: jet, turboprop, piston.
            {
                "J": "SUPER SUPERHEAVY JUMBO",
                "H": "HEAVY HVY HJ HT",
                "M": "MEDIUM MED MJ MT MP",
                "L": "LIGHT LGT LJ LT LP",
            },
        ),
        Scheme(
            "icao-wtg",
            "ICAO wake turbulence groups",
            "icao_wtg",
            {"A": 138, "B": 145, "C": 140, "D": 138, "E": 130, "F": 131, "G": 101},
            {},
        ),
        Scheme(
            "recat-eu",
            "RECAT-EU",
            "recat_eu",
            {"A": 139, "B": 145, "C": 139, "D": 138, "E": 130, "F": 99},
            {
                "A": "SUPER SUPERHEAVY",
                "B": "UPPERHEAVY",
                "C": "LOWERHEAVY",
                "D": "UPPERMEDIUM",
                "E": "LOWERMEDIUM",
                "F": "LIGHT",
            },
        ),
        Scheme(
            "faa-cwt",
            "FAA consolidated wake turbulence",
            "faa_cwt",
            dict(zip("ABCDEFGHI", (138, 145, 140, 147, 138, 137, 131, 118, 90), strict=True)),
            {
                "A": "SUPER",
                "B": "UPPERHEAVY",
                "C": "LOWERHEAVY",
                "D": "NONPAIRWISEHEAVY",
                "E": "B757",
                "F": "UPPERLARGE",
                "G": "LOWERLARGE",
                "H": "UPPERSMALL",
                "I": "LOWERSMALL",
            },
        ),
        Scheme(
            "uk",
            "UK wake turbulence categories",
            "uk",
            {"J": 139, "H": 143, "UM": 138, "LM": 138, "S": 130, "L": 101},
            {
                "J": "SUPER SUPERHEAVY",
                "H": "HEAVY",
                "UM": "UPPERMEDIUM",
                "LM": "LOWERMEDIUM",
                "S": "SMALL",
                "L": "LIGHT",
            },
        ),
    )
}


def interval_s(
    distance_nm: Fraction | float,
    leader_kt: Fraction | float,
    follower_kt: Fraction | float,
    common_path_nm: Fraction | float,
    occupancy_s: Fraction | float,
) -> Fraction:
    """Exact seconds between two landings, from ground speeds.

    A faster follower is closest at the threshold. A slower one is closest where the common path
    starts, and falls back from there.
    """
    leader, follower = _exact(leader_kt), _exact(follower_kt)
    opening_h = _exact(common_path_nm) * max(1 / follower - 1 / leader, Fraction(0))
    return max(3600 * (_exact(distance_nm) / follower + opening_h), _exact(occupancy_s))


def distances_nm(scenario: Scenario) -> dict[str, dict[str, float]]:
    """The scheme's minima as `[leader][follower]`, none below the radar minimum."""
    return {
        leader: {name: max(float(nm), float(scenario.radar_minimum_nm)) for name, nm in row.items()}
        for leader, row in SCHEMES[scenario.scheme].wake_minima_nm.items()
    }


def speeds_kt(scenario: Scenario) -> dict[str, float]:
    """Each category's approach speed through the air."""
    scheme = SCHEMES[scenario.scheme]
    speeds: dict[str, float] = dict(scheme.speeds_kt)
    for text, speed_kt in scenario.speeds_kt.items():
        category = scheme.category(text)
        if category is None:
            raise InputError(
                f"speeds_kt names {text!r}, which is no category of {scheme.name}; "
                f"use {', '.join(scheme.categories)}"
            )
        speeds[category] = speed_kt
    return speeds


def separation_of(scenario: Scenario) -> Separation:
    """The scenario's own matrix, or else its scheme in seconds, rounded up."""
    if scenario.separation is not None:
        return scenario.separation
    ground_kt = _ground_speeds_kt(scenario)

    def gap_s(leader: str, follower: str, distance_nm: float) -> int:
        speeds = ground_kt[leader], ground_kt[follower]
        exact_s = interval_s(distance_nm, *speeds, scenario.common_path_nm, scenario.occupancy_s)
        return math.ceil(exact_s + _exact(scenario.buffer_s))

    return Separation.from_mapping(
        {
            leader: {follower: gap_s(leader, follower, nm) for follower, nm in row.items()}
            for leader, row in distances_nm(scenario).items()
        }
    )


def _ground_speeds_kt(scenario: Scenario) -> dict[str, Fraction]:
    speeds = speeds_kt(scenario)
    slowest = min(speeds, key=speeds.__getitem__)
    if speeds[slowest] <= scenario.headwind_kt:
        raise InputError(
            f"a headwind of {scenario.headwind_kt:g} kt stops category {slowest}, which approaches "
            f"at {speeds[slowest]:g} kt; lower headwind_kt"
        )
    return {name: _exact(speed) - _exact(scenario.headwind_kt) for name, speed in speeds.items()}


def _exact(number: Fraction | float) -> Fraction:
    # By way of its text, 2.6 is 26/10 and not the nearest binary fraction.
    return Fraction(str(number))
