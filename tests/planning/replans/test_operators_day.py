"""A day as an operator runs it: the news comes in, and each replan starts from the last export.

The oracle is the test's own record of what landed, and its own table of gaps.
"""

import random
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import combinations
from zoneinfo import ZoneInfo

import pytest

from runway_seq import planning
from runway_seq.domain.checking.audit import audit
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.times.moments import parse_moment
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.files.export import plan_frame, render
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals, read_schedule

CATEGORIES = {"A388": "A", "B77W": "B", "A320": "D", "E190": "E", "C172": "F"}
GAPS = separation_of(Scenario(scheme="recat-eu"))
ZONE = ZoneInfo("Europe/Berlin")
STAGGER_S, FOG_S = 30, 140
# The second day runs over the hour that comes twice, the third over midnight with no dates.
STARTS = {
    "dated": "2026-07-01T09:00Z",
    "autumn": "2026-10-25T00:45Z",
    "undated": "2026-07-01T23:45Z",
}


@dataclass
class Aircraft:
    type: str
    eta_s: int
    operation: str
    route: str


class Day:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.kind = list(STARTS)[seed % 3]
        self.now_s = int(datetime.fromisoformat(STARTS[self.kind]).timestamp())
        self.runways = ["09L", "09R"][: chance.randint(1, 2)]
        self.limits = {
            "max_shift": chance.choice([None, 1, 3]),
            "max_advance_s": chance.choice([0, 0, 15]) if len(self.runways) == 1 else 0,
            "requeue_pins": True,
            "departures": seed % 2 == 1,
            "timezone": None if self.kind == "undated" else ZONE.key,
        }
        self.listed, self.pins, self.closures, self.count = {}, {}, [], 0
        self.fog_s = (self.now_s + 600, self.now_s + 1200) if seed % 4 > 1 else None
        self.slots, self.landed, self.previous = {}, {}, None
        for _ in range(8):
            self.appear()

    def spelt(self, time_s):
        moment = datetime.fromtimestamp(time_s, UTC)
        return f"{moment:%H:%M:%S}" if self.kind == "undated" else moment.isoformat()

    def of_day(self, time_s):
        return f"{datetime.fromtimestamp(time_s, UTC):%H:%M:%S}" + "Z" * (self.kind != "undated")

    def appear(self):
        self.count += 1
        kind = self.chance.choice([*CATEGORIES, "A320", "A320"])
        departs = self.limits["departures"] and self.chance.random() < 0.4
        way = ("departure", self.chance.choice("NS")) if departs else ("arrival", "")
        eta_s = self.now_s + self.chance.randint(20, 700)
        self.listed[f"ZZ{self.count}"] = Aircraft(kind, eta_s, *way)

    def hear_the_news(self):
        chance = self.chance
        self.now_s += chance.randint(20, 200)
        for name, aircraft in list(self.listed.items()):
            runway, time_s = self.slots[name]
            if time_s >= self.now_s:
                aircraft.eta_s += chance.randint(-45, 45)
                continue
            if name not in self.landed and name not in self.pins and chance.random() < 0.1:
                aircraft.eta_s = self.now_s + chance.randint(200, 600)  # it goes around
                continue
            self.landed.setdefault(name, (runway, time_s, aircraft))
            if chance.random() < 0.6:
                del self.listed[name]
        waiting = [name for name in self.listed if name not in self.landed]
        ahead = [name for name in waiting if self.slots[name][1] >= self.now_s]
        if ahead and chance.random() < 0.15:
            cancelled = ahead.pop(chance.randrange(len(ahead)))
            del self.listed[cancelled]
            self.pins.pop(cancelled, None)
        for _ in range(chance.randint(0 if waiting[2:] else 2, 2)):
            self.appear()
        self.change_the_rules(ahead)

    def change_the_rules(self, ahead):
        chance, draw = self.chance, self.chance.random()
        if draw < 0.2 and ahead:
            name = chance.choice(ahead)
            self.pins[name] = max(self.now_s, self.listed[name].eta_s) + chance.randint(0, 500)
        elif draw < 0.3:
            self.pins = {name: time_s for name, time_s in self.pins.items() if name not in ahead}
        elif draw < 0.45:
            start_s = self.now_s + chance.randint(0, 300)
            self.closures.append((chance.choice(self.runways), start_s, start_s + 240))
        elif draw < 0.5:
            self.closures = [closure for closure in self.closures if closure[1] < self.now_s]

    def scenario(self):
        runways = [
            {
                "name": name,
                "closed": [list(map(self.of_day, c[1:])) for c in self.closures if c[0] == name],
            }
            for name in self.runways
        ]
        return Scenario(
            scheme="recat-eu",
            runway=runways,
            dependency=[{"runways": self.runways, "stagger_s": STAGGER_S}] * (len(runways) - 1),
            pin=[{"flight": name, "time": self.of_day(s)} for name, s in self.pins.items()],
            period=[
                {"start": self.of_day(start_s), "end": self.of_day(end_s), "min_spacing_s": FOG_S}
                for start_s, end_s in filter(None, [self.fog_s])
            ],
            **self.limits,
        )

    def replan(self, keep_order=False):
        rows = sorted(self.listed.items(), key=lambda item: item[1].eta_s)
        text = "flight,type,operation,route,eta\n" + "".join(
            f"{n},{a.type},{a.operation},{a.route},{self.spelt(a.eta_s)}\n" for n, a in rows
        )
        scenario = self.scenario()
        return planning.plan(
            read_arrivals(
                Upload("feed.csv", text.encode()),
                ReadOptions(timezone=scenario.timezone, departures=scenario.departures),
            ),
            scenario,
            previous=self.previous,
            freeze_until=self.previous and parse_moment(self.of_day(self.now_s)),
            keep_order=keep_order and bool(self.previous),
            threads=1,
        )

    def gap_s(self, leader, follower, is_one_runway, time_s):
        pair = CATEGORIES[leader.type], CATEGORIES[follower.type]
        if not is_one_runway:
            return STAGGER_S * (leader.operation == follower.operation == "arrival")
        if leader.operation != follower.operation:
            return 60 if leader.operation == "arrival" else 70
        if leader.operation == "departure":
            wake_s = SCHEMES["recat-eu"].departure_minima_s[pair[0]][pair[1]]
            return max(wake_s, 120 if leader.route == follower.route else 60)
        is_foggy = bool(self.fog_s) and self.fog_s[0] <= time_s < self.fog_s[1]
        return max(GAPS.gap_s(*pair), FOG_S * is_foggy)

    def step(self):
        plan = self.replan(keep_order := self.chance.random() < 0.25)
        if plan.value is None and keep_order and plan.status == "unknown":
            assert self.pins or self.limits["max_shift"] is not None, plan.reason
            plan = self.replan()
        if plan.value is None:
            # With no deadlines, only pins that are still to land can leave no plan.
            open_pins = [name for name in self.pins if name not in self.landed]
            assert plan.status == "infeasible"
            assert any(name in plan.reason for name in open_pins), plan.reason
            self.pins = {name: time_s for name, time_s in self.pins.items() if name in self.landed}
            for name in open_pins:
                self.listed[name].eta_s = max(self.listed[name].eta_s, self.now_s + 20)
            plan = self.replan()
        assert plan.value is not None, plan.reason
        self.slots = {
            x.flight.name: (x.runway, self.listed[x.flight.name].eta_s + x.delay_s)
            for x in plan.landings
        }
        assert self.slots.keys() == self.listed.keys()
        for name, slot in self.slots.items():
            assert slot == self.landed[name][:2] if name in self.landed else slot[1] >= self.now_s
        suffix = self.chance.choice([".csv", ".json", ".xlsx", None])
        export = Upload(f"plan{suffix}", render(plan, suffix)) if suffix else plan_frame(plan)
        self.previous = read_schedule(export)
        assert audit(self.previous, plan.scenario).violations == []


@pytest.mark.parametrize("seed", range(12))
def test_what_finally_landed_keeps_every_gap(seed):
    day = Day(seed)
    day.step()
    for _ in range(20):
        day.hear_the_news()
        day.step()
    landed = sorted(day.landed.values(), key=lambda landing: landing[1])
    assert len(landed) >= 8
    for (here, first_s, leader), (there, second_s, follower) in combinations(landed, 2):
        assert second_s - first_s >= day.gap_s(leader, follower, here == there, second_s)
    for runway, time_s, _ in landed:
        assert not any(runway == c[0] and c[1] <= time_s < c[2] for c in day.closures)
