"""Lots over states: branch on who takes each. Once all are given out, the agents are apart."""

from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np

from runway_seq.mvtsp.allpairs.branching import FlowSearch
from runway_seq.mvtsp.allpairs.splits import Node
from runway_seq.mvtsp.exact.routing import Agent, Best, Routing
from runway_seq.mvtsp.instance import submatrix
from runway_seq.mvtsp.tour import Tour, renamed

Share = tuple[tuple[int, int], ...]  # cities, with their visits


class LotSearch:
    """`search` has a fleet for each agent, and `solve` settles a problem of one agent."""

    def __init__(self, search: FlowSearch, solve: Callable[[Routing], Best]) -> None:
        self._search, self._solve, self._flows = search, solve, search.flows
        self._routing = routing = search.flows.routing
        self._fleet_of = {fleet.agents[0]: place for place, fleet in enumerate(search.flows.fleets)}
        lots = [
            (city, place, size)
            for city, sizes in enumerate(routing.lots or ())
            for place, size in enumerate(sizes)
        ]
        self._lots = sorted(lots, key=lambda lot: -lot[2])
        self._alone = cache(self._alone_anew)

    def run(self) -> None:
        self._search.run(self._search.root._replace(targets=()), self._explore)

    def _explore(self, node: Node) -> list[Node]:
        node, point = self._search.relax(node)
        if point is None:
            return []
        if len(node.owners) == len(self._lots):
            self._settle(node)
            return []
        city, kinds = self._lots[len(node.owners)][0], self._routing.kinds
        idle = [agent for agent in self._fleet_of if agent not in node.owners]
        twins = [a for a in idle if any(kinds[b] == kinds[a] for b in idle if b < a)]
        able = [
            k for k, a in enumerate(self._routing.agents) if city in a.cities and k not in twins
        ]
        shares = self._shares(node.owners)
        able.sort(key=lambda k: shares[k][city] - point.values[:-1][self._visits(k, city)].sum())
        return [self._with_owner(node, agent) for agent in able]

    def _visits(self, agent: int, city: int) -> np.ndarray:
        return np.asarray((self._flows.fleet == self._fleet_of[agent]) & (self._flows.city == city))

    def _shares(self, owners: tuple[int, ...]) -> list[Counter[int]]:
        shares: list[Counter[int]] = [Counter() for _ in self._routing.agents]
        for (city, _, size), owner in zip(self._lots, owners, strict=False):
            shares[owner][city] += size
        return shares

    def _with_owner(self, node: Node, owner: int) -> Node:
        flows, city, owners = self._flows, self._lots[len(node.owners)][0], (*node.owners, owner)
        least, most = self._shares(owners)[owner][city], self._routing.requests[city]
        limits = flows.within(node.limits, self._visits(owner, city), least, most)
        states = (flows.node_fleet == self._fleet_of[owner]) & (flows.node_city == city)
        return Node(node.bound, limits, (*node.targets, states), owners)

    def _settle(self, node: Node) -> None:
        routing, search = self._routing, self._search
        shares = self._shares(node.owners)
        if routing.use_all and not all(shares):
            return
        tours, bounds = [], []
        for kind, share in zip(routing.kinds, shares, strict=True):
            tour, bound = self._alone(kind, tuple(sorted(share.items())))
            tours.append(tour)
            bounds.append(bound)
            if bound >= search.cutoff:
                return
        owner_of = {lot[:2]: owner for lot, owner in zip(self._lots, node.owners, strict=True)}
        owners = tuple(
            tuple(owner_of[city, place] for place in range(len(sizes)))
            for city, sizes in enumerate(routing.lots or ())
        )
        search.best.offer(tours, owners)
        search.give_up(max(node.bound, max(bounds) if routing.minmax else sum(bounds)))

    def _alone_anew(self, kind: int, share: Share) -> tuple[Tour, int]:
        if not share:
            return Tour(), 0
        agent, (cities, visits) = self._routing.agents[kind], zip(*share, strict=True)
        free = Agent.free(submatrix(agent.cost, cities))
        alone = Agent(free.cost, free.cities, tuple(agent.start[v] for v in cities), free.end)
        best = self._solve(Routing(visits, (alone,), self._routing.closed))
        return renamed(best.tours[0], cities), best.bound
