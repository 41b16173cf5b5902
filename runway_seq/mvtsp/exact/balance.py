"""Min-max open paths as bin packing, for costs under which paths run in blocks (see profiles).

Give each agent a profile. A limit on the dearest path then leaves each agent some room, in
which every visit weighs one loop. Few choices of profiles can hold all the visits, and packing
settles those in whole numbers, where a linear program only sees fractions.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from runway_seq.mvtsp.exact.packing import Effort, GaveUpError, Stock, pack, sums_of
from runway_seq.mvtsp.exact.profiles import BlockTable, Profile
from runway_seq.mvtsp.exact.routing import Best, Owners, Routing
from runway_seq.mvtsp.metric import negative_cycle
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from runway_seq.mvtsp.watch import Watch

_MAX_CITIES = 12
_MAX_AGENTS = 10
_MAX_DEPTH = 500  # of the packing's recursion
_FIRST_STEPS = 500  # for one packing
_PACKINGS = 8  # that may give up before a limit is given up
_SETUP_STEPS = 20  # what preparing a packing counts as


class _Part(NamedTuple):
    """Visits that stay together: one, or a lot."""

    city: int
    visits: int


def balance(best: Best, watch: Watch) -> Iterator[int]:
    """Improve `best` and its bound, by bisection with ever more effort. Yields the steps taken."""
    routing = best.routing
    loops = _common_loops(routing)
    if loops is None:
        return
    tables = {kind: BlockTable(routing.agents[kind]) for kind in set(routing.kinds)}
    if any(negative_cycle(table.step) for table in tables.values()):
        return
    # Otherwise these paths are good ones, but their failure proves nothing.
    exact = all(table.blocks_are_best() for table in tables.values())
    packer = _Balancer(routing, loops, tables)
    if len(packer.parts) * (len(routing.agents) + 1) > _MAX_DEPTH:
        return
    steps, refuted = _FIRST_STEPS, -1
    while (least := max(best.bound, refuted + 1)) < best.value:
        while (least := max(least, best.bound)) < best.value:
            limit, effort = (least + best.value - 1) // 2, Effort(steps * _PACKINGS, watch)
            try:
                if found := packer.within(limit, steps, effort):
                    best.offer(*found)
                else:
                    refuted, least = limit, limit + 1
                    best.prove(least * exact)
            except GaveUpError:
                least = limit + 1
            yield steps * _PACKINGS - effort.left
        steps *= 3


def _common_loops(routing: Routing) -> list[int] | None:
    """What a visit to each city weighs, if that is the same for all who can make it."""
    cities = range(len(routing.requests))
    if routing.closed or len(cities) > _MAX_CITIES or len(routing.agents) > _MAX_AGENTS:
        return None
    loops = [{a.cost[v][v] for a in routing.agents if v in a.cities} for v in cities]
    if any(len(loop) != 1 or 0 in loop for loop in loops):
        return None
    return [loop.pop() for loop in loops]


class _Balancer:
    def __init__(self, routing: Routing, loops: list[int], tables: dict[int, BlockTable]) -> None:
        self.routing, self.loops, self.tables = routing, loops, tables
        self.cities = range(len(loops))
        self.parts = Counter(
            [_Part(city, size) for city, lots in enumerate(routing.lots) for size in lots]
            if routing.lots
            else {_Part(city, 1): request for city, request in enumerate(routing.requests)}
        )
        self.weight = sum(loops[city] * routing.requests[city] for city in self.cities)
        self.supply = [len(lots) for lots in routing.lots] if routing.lots else routing.requests
        self.profiles = {k: table.profiles(not routing.use_all) for k, table in tables.items()}
        self.refuted: dict[tuple[Profile, ...], int] = {}  # the highest limit that each fails

    def within(self, limit: int, steps: int, effort: Effort) -> tuple[list[Tour], Owners] | None:
        """Paths in blocks that cost `limit` or less, or None. Each packing gets so many steps."""
        if self.routing.lots and not self._lots_may_fit(self._at_best(), limit, steps, effort):
            return None
        undecided = False
        for choice in self._choices(limit, effort):
            key = tuple(p for _, p in sorted(zip(self.routing.kinds, choice, strict=True)))
            if self.refuted.get(key, -1) >= limit:
                continue
            try:
                if not self.routing.lots or self._lots_may_fit(choice, limit, steps, effort):
                    with effort.share(steps) as share:
                        if taken := self._pack(choice, limit, share):
                            return self._paths(taken)
                self.refuted[key] = limit
            except GaveUpError:
                undecided = True
                effort.spend()
        if undecided:
            raise GaveUpError
        return None

    def _at_best(self) -> list[Profile]:
        """For each agent, a profile that is at least as good as any that it has."""
        return [
            Profile(
                0, sum(1 << v for v in agent.cities), min(p.excess for p in self.profiles[kind])
            )
            for agent, kind in zip(self.routing.agents, self.routing.kinds, strict=True)
        ]

    def _lots_may_fit(
        self, choice: Sequence[Profile], limit: int, steps: int, effort: Effort
    ) -> bool:
        """Lots can meet requirements in many ways, so first see if they fit without any."""
        with suppress(GaveUpError), effort.share(steps) as share:
            return self._pack([p._replace(required=0) for p in choice], limit, share) is not None
        return True

    def _choices(self, limit: int, effort: Effort) -> Iterator[tuple[Profile, ...]]:
        """A profile for each agent, such that what each could take adds up to the whole."""
        kinds = self.routing.kinds
        options = {kind: self._by_capacity(kind, limit) for kind in self.profiles}
        everything = (1 << len(self.cities)) - 1

        def extend(
            places: tuple[int, ...], needed: int, supply: Sequence[int], covered: int
        ) -> Iterator[tuple[Profile, ...]]:
            agent = len(places)
            if agent == len(kinds):
                yield tuple(options[k][i][1] for k, i in zip(kinds, places, strict=True))
                return
            effort.spend()
            gone = sum(1 << city for city in self.cities if not supply[city])
            # Agents that are alike take their profiles in order.
            floor = dict.fromkeys(options, 0) | dict(zip(kinds, places, strict=False))
            able = {
                k: [i for i in range(floor[k], len(row)) if not row[i][1].required & gone]
                for k, row in options.items()
            }
            if not all(able[k] for k in kinds[agent:]):
                return
            for place in able[kinds[agent]]:
                capacity, profile = options[kinds[agent]][place]
                later = (
                    capacity if k == kinds[agent] else options[k][able[k][0]][0]
                    for k in kinds[agent + 1 :]
                )
                if capacity + sum(later) < needed:
                    break
                if agent + 1 < len(kinds) or covered | profile.allowed == everything:
                    left = [n - (profile.required >> city & 1) for city, n in enumerate(supply)]
                    yield from extend(
                        (*places, place), needed - capacity, left, covered | profile.allowed
                    )

        return extend((), self.weight, self.supply, 0)

    def _by_capacity(self, kind: int, limit: int) -> list[tuple[int, Profile]]:
        """The profiles that fit the limit, each with the most weight that it can take."""
        options = []
        for profile in self.profiles[kind]:
            room = limit - profile.excess
            if room >= sum(self.loops[v] for v in self.cities if profile.required >> v & 1):
                stocks = tuple(
                    (self.loops[city] * visits, items)
                    for (city, visits), items in self.parts.items()
                    if profile.allowed >> city & 1
                )
                options.append((sums_of(stocks).within(room), profile))
        return sorted(options, key=lambda option: (-option[0], -option[1].allowed.bit_count()))

    def _pack(
        self, choice: Sequence[Profile], limit: int, effort: Effort
    ) -> list[Counter[_Part]] | None:
        """The parts that each agent takes, starting with one from each city that it requires."""
        reservations = [
            [(agent, part) for part in self.parts if part.city == city]
            for agent, profile in enumerate(choice)
            for city in self.cities
            if profile.required >> city & 1
        ]
        bins = [sum((p.allowed >> v & 1) << k for k, p in enumerate(choice)) for v in self.cities]
        for reserved in product(*reservations):
            effort.spend(_SETUP_STEPS)
            left, room = self.parts.copy(), [limit - profile.excess for profile in choice]
            taken: list[Counter[_Part]] = [Counter() for _ in choice]
            for agent, part in reserved:
                left[part] -= 1
                taken[agent][part] += 1
                room[agent] -= self.loops[part.city] * part.visits
            if min(*room, *left.values()) >= 0 and self._fill(taken, +left, bins, room, effort):
                return taken
        return None

    def _fill(
        self,
        taken: list[Counter[_Part]],
        left: Counter[_Part],
        bins: list[int],
        room: list[int],
        effort: Effort,
    ) -> bool:
        """Add the parts that are left to those taken. Parts that pack alike are one stock."""
        alike = defaultdict(list)
        for part in left:
            alike[self.loops[part.city] * part.visits, bins[part.city]].append(part)
        stocks = [Stock(w, sum(left[p] for p in parts), b) for (w, b), parts in alike.items()]
        packed = pack(stocks, room, effort)
        if packed is None:
            return False
        for parts, shares in zip(alike.values(), packed, strict=True):
            for part, agent in product(parts, range(len(room))):
                items = min(left[part], shares[agent])
                taken[agent][part] += items
                left[part] -= items
                shares[agent] -= items
        return True

    def _paths(self, taken: list[Counter[_Part]]) -> tuple[list[Tour], Owners]:
        paths = []
        takers: dict[_Part, list[int]] = defaultdict(list)
        for agent, parts in enumerate(taken):
            visits: Counter[int] = Counter()
            for part, items in (+parts).items():
                visits[part.city] += part.visits * items
                if self.routing.lots:
                    takers[part] += [agent] * items
            order = self.tables[self.routing.kinds[agent]].order(sum(1 << v for v in visits))
            paths.append(tour_of([Run((city,), visits[city]) for city in order], closed=False))
        owners = tuple(
            tuple(takers[_Part(city, size)].pop() for size in lots)
            for city, lots in enumerate(self.routing.lots or ())
        )
        return paths, owners
