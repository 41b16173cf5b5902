"""Many-visits mTSP instances and their solutions, as JSON."""

import json
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.wording import quoted
from runway_seq.mvtsp import Instance, InstanceError, Solution
from runway_seq.mvtsp.instance import MAX_ARC_COST

_KEYS = ("cost", "requests", "agents", "depots")
_EXAMPLE = '{"cost": [[1, 2], [2, 1]], "requests": [5, 3], "agents": 2}'
_MAX_DIGITS = 100
_MAX_DECIMALS = 6


class InstanceFile(NamedTuple):
    instance: Instance
    decimals: int  # the file's costs had so many, and were multiplied to make them whole

    def as_written(self, cost: int | None) -> float | None:
        return cost if cost is None or not self.decimals else cost / int(10**self.decimals)


def read_instance(path: Path) -> InstanceFile:
    fields = _read_json(path)
    if not isinstance(fields, dict):
        raise InputError(f"{path.name} is not a JSON object; write it as {_EXAMPLE}")
    for key in fields:
        if key not in _KEYS:
            raise InputError(f"{path.name}: unknown key {quoted(key)}; use {', '.join(_KEYS)}")
    for key in _KEYS[:2]:
        if key not in fields:
            raise InputError(f"{path.name}: {key} is missing; write it as {_EXAMPLE}")
    try:
        fields["cost"], decimals = _made_whole(fields["cost"])
        return InstanceFile(Instance(**fields), decimals)
    except InstanceError as fault:
        raise InputError(f"{path.name}: {fault}") from None


def _made_whole(cost: Any) -> tuple[Any, int]:
    """The matrix times the power of ten that makes it whole. `Instance` judges its shape."""
    if not isinstance(cost, list) or not all(isinstance(row, list) for row in cost):
        return cost, 0
    decimals = 0
    for u, row in enumerate(cost):
        for v, entry in enumerate(row):
            while _is_amount(entry) and round(entry, decimals) != entry:
                decimals += 1
                if decimals > _MAX_DECIMALS:
                    raise InstanceError(
                        f"cost[{u}][{v}] is {entry}; the limit is {_MAX_DECIMALS} decimals"
                    )
    whole = [[round(x * 10**decimals) if _is_amount(x) else x for x in row] for row in cost]
    return whole, decimals


def _is_amount(entry: Any) -> bool:
    return type(entry) in (int, float) and 0 <= entry <= MAX_ARC_COST


def _read_json(path: Path) -> object:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{path.name} is over the limit of {MAX_FILE_BYTES // 10**6} MB")
        data = path.read_bytes()
    except OSError as fault:
        raise InputError(f"cannot read {path}: {fault.strerror}") from None
    try:
        return json.loads(data, parse_float=_exactly)
    except (ValueError, ArithmeticError, RecursionError) as fault:
        raise InputError(f"{path.name} is not JSON ({fault}); write it as {_EXAMPLE}") from None


def _exactly(text: str) -> int | float:
    """`1e30` and `7.0` are whole numbers, and a float would not hold the first."""
    number = Decimal(text)
    whole = number.adjusted() < _MAX_DIGITS and number == number.to_integral_value()
    return int(number) if whole else float(text)


def solution_json(solution: Solution, source: InstanceFile) -> dict[str, object]:
    tours = [
        {
            "edges": [[u, v, count] for (u, v), count in sorted(tour.edges().items())],
            "pattern": [
                {"sequence": list(run.vertices), "repeat": run.repeat} for run in tour.runs
            ],
        }
        for tour in solution.tours
    ]
    result: dict[str, object] = {
        "format": JSON_FORMAT,
        "status": solution.status,
        "value": source.as_written(solution.value),
        "bound": source.as_written(solution.bound),
        "guarantee": solution.guarantee,
        "tours": tours,
    }
    return result | ({"reason": solution.reason} if solution.reason else {})
