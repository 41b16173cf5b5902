"""Quick tours and quick bounds, which the exact searches start from."""

from collections import Counter
from collections.abc import Sequence

from runway_seq.mvtsp.cycles import OUTSIDE, Arc, arcs_of, decompose, join_touching
from runway_seq.mvtsp.exact.routing import Agent, Owners, Routing
from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.tour import Run, Tour, through, tour_of
from runway_seq.mvtsp.transport import transport_cycles
from runway_seq.mvtsp.watch import Watch


def apportion(firsts: Sequence[int], steps: Sequence[int], count: int) -> list[int]:
    """How many of the `count` lowest terms each arithmetic progression has. Ties: the first."""

    def up_to(level: int) -> list[int]:
        pairs = zip(firsts, steps, strict=True)
        return [max(0, (level - first) // step + 1) for first, step in pairs]

    least, most = min(firsts), firsts[0] + count * steps[0]
    while least < most:
        level = (least + most) // 2
        least, most = (least, level) if sum(up_to(level)) >= count else (level + 1, most)
    shares = up_to(least - 1)
    tied = [place for place, share in enumerate(up_to(least)) if share > shares[place]]
    for place in tied[: count - sum(shares)]:
        shares[place] += 1
    return shares


def share_out(routing: Routing) -> tuple[list[Counter[int]], Owners] | None:
    """Visits for each agent that keep every rule, or None if there are none."""
    agents, cities = routing.agents, range(len(routing.requests))
    able = [[k for k, agent in enumerate(agents) if city in agent.cities] for city in cities]
    reserved = _one_city_each(routing) if routing.use_all else [[] for _ in cities]
    if reserved is None or not all(able):
        return None
    shares: list[Counter[int]] = [Counter() for _ in agents]
    loads = [0] * len(agents)

    def give(agent: int, city: int, visits: int) -> None:
        shares[agent][city] += visits
        loads[agent] += visits * agents[agent].cost[city][city] * routing.minmax

    def lightest(city: int, visits: int) -> int:
        return min(able[city], key=lambda k: loads[k] + visits * agents[k].cost[city][city])

    owners: list[list[int]] = [[] for _ in cities]
    for city in sorted(cities, key=lambda city: len(able[city])):
        if routing.lots:
            for place, size in enumerate(routing.lots[city]):
                owner = reserved[city][place] if reserved[city][place:] else lightest(city, size)
                owners[city].append(owner)
                give(owner, city, size)
            continue
        for agent in reserved[city]:
            give(agent, city, 1)
        left = routing.requests[city] - len(reserved[city])
        takers = able[city] if routing.minmax else [lightest(city, 1)]
        steps = [max(1, agents[k].cost[city][city]) for k in takers]
        for agent, visits in zip(
            takers, apportion([loads[k] for k in takers], steps, left), strict=True
        ):
            give(agent, city, visits)
    return [+share for share in shares], tuple(map(tuple, owners)) if routing.lots else ()


def _one_city_each(routing: Routing) -> list[list[int]] | None:
    """Match each agent to a visit or a lot of its own. Gives the agents of each city.

    Augmenting paths, with capacities: a library's matching would need a vertex for each visit.
    """
    room = [len(lots) for lots in routing.lots] if routing.lots else routing.requests
    if sum(room) < len(routing.agents):
        return None
    matched: list[list[int]] = [[] for _ in room]

    def place(agent: int, tried: set[int]) -> bool:
        options = sorted(routing.agents[agent].cities - tried)
        tried.update(options)
        for city in options:
            if len(matched[city]) < room[city]:
                matched[city].append(agent)
                return True
        for city in options:
            for seat, other in enumerate(matched[city]):
                if place(other, tried):
                    matched[city][seat] = agent
                    return True
        return False

    return matched if all(place(agent, set()) for agent in range(len(routing.agents))) else None


def in_blocks(agent: Agent, visits: Counter[int], closed: bool) -> Tour:
    """All visits to a city in a row, and first the cities that are cheap to leave."""

    def hard_to_leave(city: int) -> int:
        return sum(agent.cost[city][other] - agent.cost[other][city] for other in visits)

    return tour_of([Run((v,), visits[v]) for v in sorted(visits, key=hard_to_leave)], closed)


def patched(agent: Agent, visits: Counter[int], closed: bool, watch: Watch) -> Tour:
    """An optimal transport, with its components joined by exchanging the ends of two arcs."""
    if not visits:
        return Tour((), closed)
    watch.check()
    size = len(agent.cost)
    cost = _with_outside(agent, may_idle=False)
    requests = [visits[city] for city in range(size)] + [int(not closed)]
    parts = [arcs_of(part) for part in join_touching(transport_cycles(cost, requests))]
    joined = parts.pop()
    for part in parts:
        _, a, b, c, d = min(
            (cost[a][d] + cost[c][b] - cost[a][b] - cost[c][d], a, b, c, d)
            for a, b in joined
            for c, d in part
        )
        joined = joined + part + Counter([(a, d), (c, b)]) - Counter([(a, b), (c, d)])
    name = [*range(size), OUTSIDE]
    arcs: dict[Arc, int] = {(name[u], name[v]): count for (u, v), count in joined.items()}
    return through(decompose(arcs), None if closed else OUTSIDE)


def _with_outside(agent: Agent, may_idle: bool) -> Matrix:
    """The costs with one more vertex, where paths start and end. Its loop is an idle agent."""
    dear = 1 + max(agent.start) + max(agent.end)
    rows = [[*row, end] for row, end in zip(agent.cost, agent.end, strict=True)]
    return [*rows, [*agent.start, 0 if may_idle else dear]]


def transport_bound(routing: Routing) -> int:
    """A lower bound: ignore connectivity, and let the cheapest agent travel each arc."""
    matrices = [_with_outside(routing.agents[k], not routing.use_all) for k in set(routing.kinds)]
    cost = [list(map(min, zip(*rows, strict=True))) for rows in zip(*matrices, strict=True)]
    count = len(routing.agents)
    requests = [*routing.requests, 0 if routing.closed else count]
    total = sum(cycle.cost(cost) for cycle in transport_cycles(cost, requests))
    return -(-total // count) if routing.minmax else total
