"""Small random cases with take-offs and periods, and the rules written out plainly as an oracle."""

import math
import random
from itertools import combinations, product

from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario

LAST_S = 30
CONSTANTS = ("departure_interval_s", "same_route_s", "arrival_departure_s", "departure_arrival_s")


def random_case(seed, has_periods):
    chance = random.Random(seed)
    names = ["1", "2", "3"][: chance.choice([1, 1, 2, 2, 3])]

    def some(share, **options):
        return {key: value for key, value in options.items() if chance.random() < share}

    def table(classes, least_s):
        return {a: {b: chance.randint(least_s, 4) for b in classes} for a in classes}

    def constants():
        return {key: chance.choice([0, 0, 1, 2, 3]) for key in CONSTANTS}

    def mode():
        return chance.choice(["arrivals", "departures", "mixed"])

    def flight(row):
        eta_s, departs = chance.randint(0, 5), chance.random() < 0.5
        rules = some(0.15, latest_s=eta_s + chance.randint(1, 6), late_cost=3, fixed_s=eta_s + 1)
        if departs:
            rules |= {"operation": "departure", "route": chance.choice(["", "E", "E", "W", "N"])}
            rules |= some(0.15, ctot_s=chance.choice([eta_s + 303, eta_s - 596]))
        return Flight(row, f"F{row}", "", chance.choice("PQ"), eta_s, **rules)

    def link(pair):
        gaps = ("stagger_s", "departure_stagger_s", *CONSTANTS[2:])
        rules = some(0.4, wake=True, one_way=True, **{key: chance.randint(1, 3) for key in gaps})
        return {"runways": chance.sample(pair, 2), "stagger_s": 0} | rules

    def period():
        start_s = chance.randint(0, 7)
        rules = some(0.3, mode=mode(), separation=table("PQ", 1), rate_per_hour=1000, **constants())
        where = some(0.4, runways=[chance.choice(names)])
        span = {"start": start_s, "end": start_s + chance.randint(1, 6)}
        return span | where | (rules or {"min_spacing_s": chance.randint(0, 5)})

    scenario = Scenario(
        departures=True,
        separation=table("PQ", 1),
        departure_separation=table("PQ", 0),
        objective=chance.choice(["delay", "delay", "makespan", "max-delay"]),
        runway=[
            {"name": name} | some(0.2, mode=mode(), min_spacing_s=3, closed=[[2, 4]])
            for name in names
        ],
        dependency=[link(pair) for pair in combinations(names, 2) if chance.random() < 0.6],
        period=[period() for _ in range(chance.randint(1, 3) * has_periods)],
        **some(0.3, route_separation=table("EW", 0), max_shift=chance.randint(0, 1)),
        **some(0.2, max_delay_s=chance.randint(2, 6), max_advance_s=2),
        **constants(),
    )
    return FlightList(tuple(map(flight, range(2, 6 if len(names) < 3 else 5)))), scenario


class Oracle:
    def __init__(self, traffic, scenario):
        self.flights, self.scenario = traffic.flights, scenario
        self.rules = {
            slot: self.in_force(*slot) for slot in product(scenario.runway_names, range(-3, LAST_S))
        }

    def in_force(self, name, time_s):
        rules = dict(self.scenario) | dict(self.scenario.runway[int(name) - 1])
        for period in self.scenario.period:
            if period.start <= time_s < period.end and name in (period.runways or [name]):
                rules |= {key: value for key, value in period if value is not None}
                if period.rate_per_hour:
                    rules["min_spacing_s"] = math.ceil(3600 / period.rate_per_hour)
        return rules

    def may_use(self, flight, slot):
        rules, time_s = self.rules[slot], slot[1]
        if rules["mode"] not in ("mixed", flight.operation + "s"):
            return False
        if any(start <= time_s < end for start, end in rules["closed"]):
            return False
        if flight.fixed_s is not None:
            return time_s == flight.fixed_s
        delay_s, cap_s = time_s - flight.eta_s, self.scenario.max_delay_s
        return (
            delay_s >= (0 if flight.departs else -self.scenario.max_advance_s)
            and (cap_s is None or delay_s <= cap_s)
            and (flight.latest_s is None or time_s <= flight.latest_s)
            and (flight.ctot_s is None or -300 <= time_s - flight.ctot_s <= 600)
        )

    def gap_s(self, leader, here, follower, slot):
        rules, there = self.rules[slot], slot[0]
        links = [
            dict(link)
            for link in self.scenario.dependency
            if link.runways == (here, there) or (link.runways == (there, here) and not link.one_way)
        ]
        if leader.departs != follower.departs:
            key = "departure_arrival_s" if leader.departs else "arrival_departure_s"
            return rules[key] if here == there else max([0, *(link[key] for link in links)])
        own_s, stagger = rules["separation"].gap_s(leader.category, follower.category), "stagger_s"
        if leader.departs:
            routes, pair = rules["route_separation"], (leader.route, follower.route)
            route_s = rules["same_route_s"] * (pair[0] == pair[1] != "")
            if routes and set(pair) <= set(routes.classes):
                route_s = routes.gap_s(*pair)
            wake_s = rules["departure_separation"].gap_s(leader.category, follower.category)
            own_s, stagger = (
                max(wake_s, route_s, rules["departure_interval_s"]),
                "departure_stagger_s",
            )
        if here == there:
            return max(own_s, 0 if leader.departs else rules["min_spacing_s"])
        return max([0, *(max(link[stagger], own_s * link["wake"]) for link in links)])

    def are_apart(self, one, here, other, there):
        after_s = there[1] - here[1]
        behind = after_s >= self.gap_s(one, here[0], other, there)
        return behind or -after_s >= self.gap_s(other, there[0], one, here)

    def keeps_turns(self, slots):
        limit, everyone = self.scenario.max_shift, range(len(slots))
        for departs in (False, True) if limit is not None else ():
            own = [index for index in everyone if self.flights[index].departs == departs]
            queue = sorted(own, key=lambda index: self.flights[index].eta_s)
            order = sorted(queue, key=lambda index: slots[index][1])
            if any(abs(order.index(index) - turn) > limit for turn, index in enumerate(queue)):
                return False
        return True

    def is_valid(self, slots):
        pairs = list(zip(self.flights, slots, strict=True))
        return (
            all(self.may_use(*pair) for pair in pairs)
            and all(self.are_apart(*one, *other) for one, other in combinations(pairs, 2))
            and self.keeps_turns(slots)
        )

    def cost(self, flight, slot):
        if self.scenario.objective == "makespan":
            return slot[1] - min(each.eta_s for each in self.flights)
        if self.scenario.objective == "max-delay":
            return max(0, slot[1] - flight.eta_s)
        return abs(slot[1] - flight.eta_s) * (flight.late_cost or 1)

    def options(self):
        return [
            sorted(
                (Slot(*s) for s in self.rules if self.may_use(f, s)), key=lambda s: self.cost(f, s)
            )
            for f in self.flights
        ]

    def optimum(self):
        """By trying every slot; None if there is no plan."""
        combine, best = sum if self.scenario.objective == "delay" else max, math.inf

        def extend(chosen, left):
            nonlocal best
            if not all(left):
                return
            hopes = [*chosen, *(own[0] for own in left)]
            if (value := combine(map(self.cost, self.flights, hopes))) >= best:
                return
            if not left and self.keeps_turns(chosen):
                best = value
            for slot in left[0] if left else ():
                flight, *others = self.flights[len(chosen) :]
                rest = [
                    [s for s in own if self.are_apart(flight, slot, other, s)]
                    for other, own in zip(others, left[1:], strict=True)
                ]
                extend([*chosen, slot], rest)

        extend([], self.options())
        return None if best == math.inf else best
