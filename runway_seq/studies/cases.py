"""The cases of a comparison: settings varied in every combination, and two ready views."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_RUNWAYS
from runway_seq.domain.settings import SETTINGS, Setting
from runway_seq.domain.wake.schemes import SCHEMES

GROWTH = "growth_percent"
MAX_GROWTH_PERCENT = 1000
MAX_CASES = 10_000
SHIFT_LIMITS = (0, 1, 2, 3, 5, 8, None)


@dataclass(frozen=True)
class Case:
    settings: Mapping[str, Any]  # what sets it apart from the other cases
    scenario: Scenario
    growth_percent: float = 0


def vary(scenario: Scenario, values: Mapping[str, Sequence[Any]]) -> list[Case]:
    """One case for each combination.

    Keys are a scenario's, `runways` and `growth_percent`. A key such as `runway.min_spacing_s` is
    set on every runway, or dependency.
    """
    for key, options in values.items():
        if isinstance(options, str) or not isinstance(options, Sequence) or not options:
            raise InputError(f"{key} is varied over {options!r}; give a list of values")
    if (count := math.prod(map(len, values.values()))) > MAX_CASES:
        raise InputError(f"{count:,} cases are over the limit of {MAX_CASES:,}; vary less")
    combinations = product(*values.values())
    return [_case(scenario, dict(zip(values, chosen, strict=True))) for chosen in combinations]


def gains(scenario: Scenario) -> list[Case]:
    """What a runway or a scheme would gain: as it is, one more runway, and each other scheme."""
    runways = len(scenario.runway)
    scheme = "own matrix" if scenario.separation else scenario.scheme
    today = {"runways": runways, "scheme": scheme}
    cases = [Case(today, scenario)]
    if runways < MAX_RUNWAYS:
        cases.append(Case(today | {"runways": runways + 1}, scenario.replace(runways=runways + 1)))
    others = (name for name in SCHEMES if name != scheme)
    return cases + [Case(today | {"scheme": s}, scenario.replace(scheme=s)) for s in others]


def fairness(scenario: Scenario) -> list[Case]:
    """The price of fairness: from keeping the queue's order to no shift limit at all."""
    limits = {*SHIFT_LIMITS, scenario.max_shift}
    ordered = sorted(limits, key=lambda limit: math.inf if limit is None else limit)
    return vary(scenario, {"max_shift": ordered})


VIEWS = {"gains": gains, "fairness": fairness}


def combine(
    bases: Sequence[Case], values: Mapping[str, Sequence[Any]], view: str | None = None
) -> list[Case]:
    """Each base, under each combination of `values`, in each case of the view."""
    if view is not None and view not in VIEWS:
        raise InputError(f"the view is {view!r}; give {' or '.join(VIEWS)}")
    cases = [_within(base, case) for base in bases for case in vary(base.scenario, values)]
    if view is None:
        return cases
    return [_within(base, case) for base in cases for case in VIEWS[view](base.scenario)]


def _within(base: Case, case: Case) -> Case:
    growth_percent = case.growth_percent or base.growth_percent
    return Case({**base.settings, **case.settings}, case.scenario, growth_percent)


def _case(scenario: Scenario, chosen: dict[str, Any]) -> Case:
    changes = {key: value for key, value in chosen.items() if key != GROWTH}
    within = [SETTINGS[key] for key in changes if key in SETTINGS and SETTINGS[key].table]
    values = [changes.pop(setting.key) for setting in within]
    changed = scenario.replace(**changes)
    for setting, value in zip(within, values, strict=True):
        changed = _set_on_each(changed, setting, value)
    # As the scenario understood them: the text "3" has become a number.
    settings = chosen | changed.model_dump(mode="json", include=set(changes))
    for setting in within:
        first = getattr(changed, setting.table)[0]
        settings[setting.key] = first.model_dump(mode="json")[setting.name]
    if GROWTH in chosen:
        settings[GROWTH] = _growth_percent(chosen[GROWTH])
    return Case(settings, changed, settings.get(GROWTH, 0))


def _set_on_each(scenario: Scenario, setting: Setting, value: object) -> Scenario:
    entries = [dict(entry) | {setting.name: value} for entry in getattr(scenario, setting.table)]
    if not entries:
        raise InputError(f"{setting.key} cannot be varied without a {setting.table}; add one")
    return scenario.replace(**{setting.table: entries})


def _growth_percent(value: object) -> float:
    try:
        percent = float(str(value).removesuffix("%"))
    except ValueError:
        percent = math.nan
    if not -100 < percent <= MAX_GROWTH_PERCENT:
        raise InputError(
            f"{GROWTH} is {value!r}; give a number above -100 and at most {MAX_GROWTH_PERCENT}"
        )
    return percent
