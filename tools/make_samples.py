"""Writes the synthetic samples in data/: `python -m tools.make_samples`.

Every flight, time and cost is invented. The seeds are fixed, so the files never change unasked.
"""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.aircraft import aircraft_types

DATA = Path(__file__).resolve().parents[1] / "data"
MIDNIGHT = datetime(2026, 3, 2)

# Shares of each type. The operators' codes all start with SY, for synthetic.
LONG_HAUL = {"A388": 2, "B77W": 7, "B789": 6, "A359": 4, "A333": 4, "B763": 2}
SHORT_HAUL = {"A320": 30, "A20N": 14, "A321": 12, "A319": 9, "B738": 22, "B38M": 6, "B752": 2}
REGIONAL = {"E190": 8, "CRJ9": 4, "AT76": 3, "DH8D": 2, "C56X": 1}

# Arrivals in each hour from 05:00: a hub lands in banks, so that passengers can connect.
ARRIVALS_BY_HOUR = (14, 34, 48, 40, 24, 27, 46, 38, 22, 28, 45, 33, 24, 44, 47, 32, 27, 15)
FIRST_HOUR = 5

# Arrivals and departures in each hour from 05:00, where the aircraft based there leave at dawn.
MIXED_BY_HOUR = (
    (6, 14), (12, 32), (22, 29), (26, 24), (21, 20), (20, 19), (25, 24), (27, 26), (22, 25),
    (19, 20), (22, 21), (26, 25), (27, 24), (24, 22), (21, 17), (25, 11), (28, 6), (18, 2),
)  # fmt: skip
ROUTES = {"NORTH": 2, "EAST": 4, "SOUTH": 5, "WEST": 2}

PEAK_HOUR = {
    "A388": 1, "B77W": 5, "B789": 3, "B763": 2, "A320": 13, "B738": 9, "E190": 5, "AT76": 2,
}  # fmt: skip
BATCH = {"A388": 4, "B77W": 18, "B763": 8, "A320": 60, "E190": 22, "AT76": 8}
# For the own matrix: how strong a wake each type leaves, and how well it bears one.
BULK = {"A388": 6, "B77W": 5, "B789": 5, "B763": 4, "A320": 3, "B738": 3, "E190": 2, "AT76": 1}


def peak_hour() -> str:
    random = Random(7)
    types = [name for name, count in PEAK_HOUR.items() for _ in range(count)]
    random.shuffle(types)
    return _flight_list(zip(_etas_s(7, len(types), random), types, strict=True), random)


def hub_day() -> str:
    random = Random(2)
    arrivals = []
    for hour, count in enumerate(ARRIVALS_BY_HOUR, FIRST_HOUR):
        # Overnight flights fill the early morning.
        long_haul = {5: 0.8, 6: 0.5, 7: 0.3}.get(hour, 0.16 if hour < 17 else 0.08)
        for eta_s in _etas_s(hour, count, random):
            draw = random.random()
            fleet = LONG_HAUL if draw < long_haul else REGIONAL if draw > 0.85 else SHORT_HAUL
            arrivals.append((eta_s, _drawn(fleet, random)))
    return _flight_list(arrivals, random)


def mixed_day() -> str:
    """One runway's day. A departure's ETA is when it could take off; one in twelve has a slot."""
    random = Random(4)
    numbers = iter(random.sample(range(100, 1000), 900))
    rows = []
    for hour, counts in enumerate(MIXED_BY_HOUR, FIRST_HOUR):
        for operation, count in zip(("arrival", "departure"), counts, strict=True):
            for eta_s in _etas_s(hour, count, random):
                draw = random.random()
                fleet = LONG_HAUL if draw < 0.09 else REGIONAL if draw > 0.9 else SHORT_HAUL
                name, route, ctot = _drawn(fleet, random), "", ""
                if operation == "departure":
                    route = _drawn(ROUTES, random)
                    slot_s = eta_s // 60 * 60 + 60 * random.randint(2, 9)
                    ctot = _moment(slot_s) if random.random() < 1 / 12 else ""
                flight = f"{_operator(name)}{next(numbers)}"
                rows.append((flight, operation, name, _moment(eta_s), route, ctot))
    rows.sort(key=lambda row: row[3])
    return _csv([("flight", "operation", "type", "eta", "route", "ctot"), *rows])


def _drawn(shares: Mapping[str, int], random: Random) -> str:
    return random.choices(list(shares), list(shares.values()))[0]


def _moment(time_s: int) -> str:
    return f"{(MIDNIGHT + timedelta(seconds=time_s)).isoformat()}Z"


def _operator(name: str) -> str:
    return "SYL" if name in LONG_HAUL else "SYR" if name in REGIONAL else "SYN"


def _etas_s(hour: int, count: int, random: Random) -> list[int]:
    """Evenly timetabled, then scattered by a few minutes, which makes bunches and gaps."""
    slots_s = (3600 * (place + 0.5) / count for place in range(count))
    return sorted(hour * 3600 + int(s + random.uniform(-240, 240)) % 3600 for s in slots_s)


def _flight_list(arrivals: Iterable[tuple[int, str]], random: Random) -> str:
    numbers = iter(random.sample(range(100, 1000), 900))
    rows = [(f"{_operator(name)}{next(numbers)}", name, _moment(s)) for s, name in arrivals]
    return _csv([("flight", "type", "eta"), *rows])


def landed() -> str:
    """Three days on one runway, about 10 s wider than RECAT-EU asks and never quite on the mark."""
    random, fleet = Random(5), LONG_HAUL | SHORT_HAUL | REGIONAL
    minima = separation_of(Scenario(scheme="recat-eu"))
    category = {name: aircraft_types()[name].categories["recat-eu"] for name in fleet}
    rows, leader, last_s = [("type", "runway", "landing_time")], "A320", 0
    for day in range(3):
        for hour, count in enumerate(ARRIVALS_BY_HOUR, FIRST_HOUR + 24 * day):
            for eta_s in _etas_s(hour, count * 4 // 5, random):
                name = random.choices(list(fleet), list(fleet.values()))[0]
                gap_s = minima.gap_s(category[leader], category[name]) + random.gauss(10, 7)
                leader, last_s = name, max(eta_s, last_s + round(gap_s))
                rows.append((name, "27", f"{(MIDNIGHT + timedelta(seconds=last_s)).isoformat()}Z"))
    return _csv(rows)


def batch() -> str:
    return _csv([("type", "count"), *BATCH.items()])


def matrix() -> str:
    def row(leader: str) -> Iterator[int]:
        for follower in BULK:
            yield 75 + 22 * max(0, BULK[leader] - BULK[follower]) + 10 * (BULK[leader] >= 5)

    return _csv([("leader", *BULK), *((leader, *row(leader)) for leader in BULK)])


def tours() -> str:
    """Points in a plane, with distances rounded up: symmetric and metric, as the paper assumes."""
    random = Random(3)
    points = [(random.uniform(0, 100), random.uniform(0, 100)) for _ in range(6)]
    cost = [[max(10, math.ceil(math.dist(a, b))) for b in points] for a in points]
    rows = ",\n".join(f"    {json.dumps(row)}" for row in cost)
    requests = [random.choice([1, 3, 20, 500, 10**6]) for _ in points]
    return f'{{\n  "cost": [\n{rows}\n  ],\n  "requests": {requests},\n  "agents": 2\n}}\n'


def _csv(rows: Iterable[Iterable[object]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def samples() -> Mapping[str, str]:
    return {
        "peak-hour.csv": peak_hour(),
        "hub-day.csv": hub_day(),
        "mixed-day.csv": mixed_day(),
        "landed.csv": landed(),
        "batch.csv": batch(),
        "matrix.csv": matrix(),
        "tours.json": tours(),
    }


if __name__ == "__main__":
    for file_name, text in samples().items():
        (DATA / file_name).write_text(text, encoding="utf-8", newline="\n")
