"""Which rules a batch can be planned under, and by what. The others are refused, never ignored."""

from collections.abc import Iterator

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_SEQUENCED_BATCH
from runway_seq.domain.messages import Mention, Message, Remedy, joined, prefixed
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.wording import counted, listed, printable
from runway_seq.mvtsp.exact.construct import share_out
from runway_seq.mvtsp.instance import MAX_VERTICES
from runway_seq.planning.batches.model import BatchModel

_AS_FLIGHTS = "or give the aircraft as a flight list, with ETAs"
_LATEST_START_S = 7 * DAY_S


def timed_rules(model: BatchModel) -> list[str]:
    """The rules that tie landings to the clock or to other runways. Tours cannot express them."""
    rules = [
        f"the closure of runway {runway.name}"
        for runway in model.airport.runways
        if any(end_s > 0 for _, end_s in runway.closures)
    ]
    rules += [
        f"the periods of runway {runway.name}"
        for runway in model.airport.runways
        if any(period.end_s > 0 for period in runway.periods)
    ]
    for link in model.airport.dependencies:
        if link.binds:
            kind = "wake dependency" if link.wake else "stagger" if link.stagger_s else "dependency"
            rules.append(f"the {kind} of runways {' and '.join(link.runways)}")
    shift = model.scenario.max_shift
    if shift is not None and shift < model.aircraft - 1:
        rules.append("the shift limit (max_shift)")
    return rules


def sequencer_obstacle(model: BatchModel) -> str | None:
    """Why the batch cannot be planned aircraft by aircraft, and what to do; None if it can."""
    scenario = model.scenario
    if model.objective != "makespan":
        return Message(
            f"that is only done for makespan, not {model.objective}; use ",
            Remedy("objective", "makespan"),
        )
    if model.aircraft > MAX_SEQUENCED_BATCH:
        return (
            f"the limit for that is {MAX_SEQUENCED_BATCH:,} aircraft, and this batch has "
            f"{model.aircraft:,}; split the batch"
        )
    if scenario.method == "approx":
        return Message("the paper's algorithms do not do that; use ", Remedy("method", "optimal"))
    for option, chosen in [
        (Mention("segregate"), scenario.segregate),
        (Mention("use_all_runways"), scenario.use_all_runways),
    ]:
        if chosen and len(scenario.runway) > 1:
            return Message(
                "that cannot be combined with ",
                option,
                "; leave the option out",
                offers=[Remedy(option.key, False)],
            )
    return None


def refuse_unplannable(model: BatchModel) -> None:
    if faults := list(_faults(model)):
        raise InputError(prefixed(f"{model.batch.source.name}: ", joined("\n", faults)))


def _faults(model: BatchModel) -> Iterator[str]:
    scenario, objective = model.scenario, model.objective
    if objective not in ("makespan", "total", "cycle"):
        yield Message(
            f"a batch has no ETAs, so it cannot be planned for {objective}; use ",
            Remedy("objective", "makespan"),
            ", total or cycle",
        )
        return
    if scenario.pin:
        yield f"a batch has no single flights to pin; remove the pins, {_AS_FLIGHTS}"
    if scenario.priority:
        yield f"priority weighs delay, which a batch does not count; remove it, {_AS_FLIGHTS}"
    if scenario.max_delay_s is not None and objective != "makespan":
        yield Message(
            Mention("max_delay_s", by_key=True),
            f" limits a batch's makespan and cannot be kept for {objective}; use ",
            Remedy("objective", "makespan"),
            ", or remove the limit",
        )
    if (rules := timed_rules(model)) and (obstacle := sequencer_obstacle(model)):
        yield Message(
            f"to keep {listed(rules)}, a batch is planned aircraft by aircraft, but ",
            obstacle,
            f", or remove the rule{'s' * (len(rules) > 1)}",
        )
    yield from _last_landed_faults(model)
    if scenario.method == "approx":
        yield from _approx_faults(model)


def _last_landed_faults(model: BatchModel) -> Iterator[str]:
    for runway in model.airport.runways:
        if runway.last_landed and model.objective == "cycle":
            yield Message(
                "a pattern that repeats for ever has no aircraft before it; remove "
                f"last_landed from runway {runway.name}, or use ",
                Remedy("objective", "makespan"),
                " or total",
            )
        elif runway.last_landed and runway.last_landed.time_s > _LATEST_START_S:
            yield (
                f"last_landed on runway {runway.name} is at {runway.last_landed.time_s} s, but a "
                f"batch starts at 0; the limit is {_LATEST_START_S} s"
            )


def _approx_faults(model: BatchModel) -> Iterator[str]:
    for runway in model.airport.runways:
        if refused := [city for city in model.cities if not runway.takes(city)]:
            what = (
                f"{refused[0].operation}s"
                if refused[0].category in runway.classes
                else "categories"
            )
            yield Message(
                f"the paper's algorithms cannot keep {what} off runway {runway.name}; use ",
                Remedy("method", "optimal"),
            )
    if model.scenario.segregate and len(model.batch.rows) > MAX_VERTICES:
        yield Message(
            f"to segregate by approx the limit is {MAX_VERTICES} rows, and this batch "
            f"has {len(model.batch.rows):,}; use ",
            Remedy("method", "optimal"),
        )


def why_infeasible(model: BatchModel) -> str | None:
    """Why the aircraft cannot be shared among the runways at all, if they cannot."""
    runways = model.airport.runways
    for row, name in zip(model.batch.rows, model.spaced_as, strict=True):
        if not any(runway.takes(name) for runway in runways):
            what = f"category {printable(name.category)}"
            if any(name.category in runway.classes for runway in runways):
                what = f"{name.operation}s of {what}"
            return Message(f"no runway takes {what} (row {row.row})", rows=[row.row])
    if not model.scenario.use_all_runways or share_out(model.routing):
        return None
    rule = "every runway must be used"
    for runway in runways:
        if not any(map(runway.takes, model.cities)):
            return f"{rule}, but runway {runway.name} takes none of the batch's aircraft"
    things, count = f"{model.aircraft:,} aircraft", model.aircraft
    if model.scenario.segregate:
        rule += " and each row stays on one runway"
        things, count = counted(len(model.classes), "row"), len(model.classes)
    if count < len(runways):
        return f"{rule}, but there are {len(runways)} runways and only {things}"
    choosy = [runway.name for runway in runways if not all(map(runway.takes, model.cities))]
    return f"{rule}, but too little of the batch is of categories that {listed(choosy)} take"
