"""A many-visits multiple TSP instance, and the eight variants of the problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, NamedTuple

MAX_VERTICES = 200
MAX_AGENTS = 1_000
MAX_REQUEST = 10**30
MAX_ARC_COST = 10**12

Matrix = Sequence[Sequence[int]]
VariantName = Literal["P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8"]


class InstanceError(ValueError):
    """An instance that is malformed, or that does not fit the variant asked for."""


class Variant(NamedTuple):
    depots: bool
    use_all: bool  # exactly m tours, not at most m
    disjoint: bool


VARIANTS: dict[str, Variant] = {
    "P1": Variant(depots=False, use_all=True, disjoint=False),
    "P2": Variant(depots=False, use_all=True, disjoint=True),
    "P3": Variant(depots=False, use_all=False, disjoint=False),
    "P4": Variant(depots=False, use_all=False, disjoint=True),
    "P5": Variant(depots=True, use_all=True, disjoint=False),
    "P6": Variant(depots=True, use_all=True, disjoint=True),
    "P7": Variant(depots=True, use_all=False, disjoint=False),
    "P8": Variant(depots=True, use_all=False, disjoint=True),
}


@dataclass(frozen=True, init=False)
class Instance:
    """`cost[u][v]` is paid to go from u to v, and city v wants `requests[v]` visits.

    Give either the number of `agents` or their `depots`: vertices, whose requests are ignored.
    Costs are whole numbers and need be neither symmetric nor metric.
    """

    cost: tuple[tuple[int, ...], ...]
    requests: tuple[int, ...]
    agents: int
    depots: tuple[int, ...]

    def __init__(
        self,
        cost: Iterable[Iterable[int]],
        requests: Iterable[int],
        agents: int | None = None,
        depots: Iterable[int] | None = None,
    ) -> None:
        matrix = _square(cost)
        wanted = _listed(requests, "requests")
        if len(wanted) != len(matrix):
            raise InstanceError(
                f"requests has {len(wanted)} entries and cost has {len(matrix)} rows; "
                "give one request for each vertex"
            )
        homes = () if depots is None else _depots(depots, len(matrix))
        if agents is None and not homes:
            raise InstanceError("give agents (how many) or depots (their vertices)")
        count = len(homes) if agents is None else _whole(agents, "agents", 1, MAX_AGENTS)
        if homes and count != len(homes):
            raise InstanceError(f"{count} agents cannot share {len(homes)} depots; drop agents")
        visits = tuple(
            0 if vertex in homes else _whole(request, f"requests[{vertex}]", 0, MAX_REQUEST)
            for vertex, request in enumerate(wanted)
        )
        vars(self).update(cost=matrix, requests=visits, agents=count, depots=homes)

    @property
    def cities(self) -> list[int]:
        """The vertices that want a visit."""
        return [vertex for vertex, request in enumerate(self.requests) if request]


def submatrix(cost: Matrix, vertices: Sequence[int]) -> Matrix:
    return tuple(tuple(cost[u][v] for v in vertices) for u in vertices)


def _square(cost: object) -> tuple[tuple[int, ...], ...]:
    rows = [_listed(row, f"cost[{u}]") for u, row in enumerate(_listed(cost, "cost"))]
    if not 1 <= len(rows) <= MAX_VERTICES:
        raise InstanceError(
            f"cost has {len(rows)} rows; give at least 1; the limit is {MAX_VERTICES} vertices"
        )
    for u, row in enumerate(rows):
        if len(row) != len(rows):
            raise InstanceError(f"cost[{u}] has {len(row)} entries; give {len(rows)} in each row")
    return tuple(
        tuple(_whole(entry, f"cost[{u}][{v}]", 0, MAX_ARC_COST) for v, entry in enumerate(row))
        for u, row in enumerate(rows)
    )


def _depots(depots: object, vertices: int) -> tuple[int, ...]:
    listed = enumerate(_listed(depots, "depots"))
    homes = tuple(_whole(depot, f"depots[{place}]", 0, vertices - 1) for place, depot in listed)
    for depot in homes:
        if homes.count(depot) > 1:
            raise InstanceError(f"depot {depot} is listed twice; each agent needs its own")
    return homes


def _listed(values: object, name: str) -> list[object]:
    if isinstance(values, str | dict) or not isinstance(values, Iterable):
        raise InstanceError(f"{name} is {values!r:.40}; give a list")
    return list(values)


def _whole(value: object, name: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InstanceError(f"{name} is {value!r:.40}; give a whole number")
    if not least <= int(value) <= most:
        limit = f"10^{len(str(most)) - 1}" if most >= MAX_ARC_COST else most
        raise InstanceError(f"{name} is {value!s:.40}; give at least {least}; the limit is {limit}")
    return int(value)
