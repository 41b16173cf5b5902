"""The built-in wake schemes: their categories, speeds and minima in nautical miles."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

TABLES = Path(__file__).parent / "tables"
_AROUND_A_LETTER = re.compile(r"(?:RECATEU|RECAT|CWT|WTG|WTC|CATEGORY|CAT|GROUP)([A-Z]{1,2})")


@dataclass(frozen=True)
class Scheme:
    name: str
    label: str  # short, for a list to choose from
    title: str
    column: str  # of the aircraft table
    speeds_kt: Mapping[str, int]  # by category, largest aircraft first
    words: Mapping[str, str]  # category -> its other spellings, space-separated
    in_header: str = ""  # a pattern for how the header of a category column names the scheme

    @property
    def categories(self) -> tuple[str, ...]:
        return tuple(self.speeds_kt)

    @cached_property
    def wake_minima_nm(self) -> dict[str, dict[str, Fraction]]:
        """`[leader][follower]`; 0 where only the radar minimum applies."""
        return self._table("schemes")

    @cached_property
    def departure_minima_s(self) -> dict[str, dict[str, int]]:
        """`[leader][follower]`; 0 where no wake minimum applies."""
        rows = self._table("departures").items()
        return {leader: {name: int(s) for name, s in row.items()} for leader, row in rows}

    def _table(self, folder: str) -> dict[str, dict[str, Fraction]]:
        lines = (TABLES / folder / f"{self.name}.csv").read_text("utf-8").splitlines()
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
            "ICAO categories",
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
            "ICAO groups",
            "ICAO wake turbulence groups",
            "icao_wtg",
            {"A": 138, "B": 145, "C": 140, "D": 138, "E": 130, "F": 131, "G": 101},
            {},
            in_header="wtg",
        ),
        Scheme(
            "recat-eu",
            "RECAT-EU",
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
            in_header="recat",
        ),
        Scheme(
            "faa-cwt",
            "FAA CWT",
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
            in_header="faa|cwt",
        ),
        Scheme(
            "uk",
            "UK categories",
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
