"""A plan as a workspace keeps it. It is checked against every rule again before it is shown."""

import hashlib
from dataclasses import replace
from fractions import Fraction

from pydantic import BaseModel, ValidationError

from runway_seq import __version__
from runway_seq.dashboard.state.parts.work import Work
from runway_seq.dashboard.state.saving.layout import Contents, Packer
from runway_seq.domain.inputs.arrivals import FlightList, Slot
from runway_seq.domain.results.plan import Plan
from runway_seq.planning import Known

NOTE = "plan.json"


class _Saved(BaseModel):
    state: str  # the digest of the work that it was made for
    proved_by: str = ""  # the release that proved the bound, if that was on this machine
    is_optimal: bool
    bound: int | float
    warnings: tuple[str, ...]
    slots: list[tuple[int, str, int]]  # row, runway, and seconds on the traffic's clock


def packed(plan: Plan, work: Work) -> bytes | None:
    """None for a batch, which is planned again."""
    if not isinstance(plan.arrivals, FlightList) or plan.bound is None or not plan.landings:
        return None
    saved = _Saved(
        state=_digest(work),
        proved_by=__version__,
        is_optimal=plan.status == "optimal",
        bound=plan.bound,
        warnings=tuple(map(str, plan.warnings)),
        slots=[(each.flight.row, each.runway, each.time_s) for each in plan.landings],
    )
    return saved.model_dump_json().encode()


def known(data: bytes | None, work: Work) -> Known | None:
    """The saved plan, if it is this work's. A bound that was proved elsewhere is not believed."""
    if not (saved := _parsed(data)) or saved.state != _digest(work):
        return None
    slots = {row: Slot(runway, time_s) for row, runway, time_s in saved.slots}
    if saved.proved_by == __version__:
        return Known(slots, Fraction(saved.bound), saved.warnings)
    # A plan that was optimal comes out of a new search too, and then with its proof.
    return None if saved.is_optimal else Known(slots)


def is_for(data: bytes | None, work: Work) -> bool:
    return (saved := _parsed(data)) is not None and saved.state == _digest(work)


def from_elsewhere(work: Work) -> Work:
    """Its plans lose their proofs. They get new digests, which another release may spell anew."""
    saved, here = _parsed(work.plan), {"proved_by": "", "state": _digest(work)}
    plan = saved.model_copy(update=here).model_dump_json().encode() if saved else None
    versions = {name: from_elsewhere(version) for name, version in work.versions.items()}
    return replace(work, plan=plan, versions=versions)


def _parsed(data: bytes | None) -> _Saved | None:
    try:
        return _Saved.model_validate_json(data or b"")
    except ValidationError:
        return None


def _digest(work: Work) -> str:
    bare = replace(work, aside=(), versions={}, plan=None)
    return hashlib.sha256(Packer().pack(Contents(bare)).document).hexdigest()
