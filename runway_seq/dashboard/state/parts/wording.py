"""A state of the work in words, to set beside another."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from runway_seq.dashboard.state.parts.edits import moment_text
from runway_seq.dashboard.state.parts.work import Work, label_of
from runway_seq.domain.inputs.scenario import Runway, Scenario
from runway_seq.domain.rules.pins import pin_label
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import listed

_MOST_NAMED = 6
_DONE = {"change": "changed", "add": "added", "cancel": "cancelled"}


def rules_in_words(work: Work) -> dict[str, str]:
    """By label. What is not set is left out."""
    traffic, settings = work.traffic, work.settings
    options = {key: value for key, value in traffic.options.given().items() if value}
    words = {
        "Traffic": traffic.sample or traffic.file.name,
        "Read with": _pairs(options),
        "Edits": listed(
            (f"{each.label} {_DONE[each.action]}" for each in traffic.edits), _MOST_NAMED
        ),
        "Frozen until": moment_text(traffic.replan.freeze_until) if traffic.replan else "",
    }
    return {label: text for label, text in words.items() if text} | settings_in_words(settings)


def settings_in_words(settings: Scenario) -> dict[str, str]:
    words = {
        "Runways": ", ".join(settings.runway_names),
        "Pins": listed(map(pin_label, settings.pin), _MOST_NAMED),
    }
    words |= {f"Rules of {runway.name}": _runway(runway) for runway in settings.runway}
    for key, value in settings:
        if key not in ("runway", "pin", "reading"):
            words[label_of(key)] = _value(key, value)
    return {label: text for label, text in words.items() if text}


def _runway(runway: Runway) -> str:
    closed = [f"closed {moment_text(start)} to {moment_text(end)}" for start, end in runway.closed]
    rules = runway.model_dump(mode="json", exclude_defaults=True, exclude={"name", "closed"})
    return "; ".join(filter(None, [*closed, _pairs(rules, "runway.")]))


def _pairs(values: Mapping[str, Any], table: str = "") -> str:
    def named(key: str) -> str:
        return table + key if table + key in SETTINGS else key

    return "; ".join(
        f"{label_of(named(key)).lower()} {_value(named(key), value)}"
        for key, value in values.items()
    )


def _value(key: str, value: Any) -> str:
    setting = SETTINGS.get(key)
    if value is None:
        return setting.unset.capitalize() if setting else ""
    if isinstance(value, bool):
        return "On" if value else "Off"
    if isinstance(value, Separation):
        return f"{len(value.classes)} classes, {sum(map(sum, value.seconds)):,} s in all"
    if isinstance(value, BaseModel):
        return _pairs(value.model_dump(mode="json", exclude_defaults=True), f"{key}.")
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {each}" for name, each in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(_value(key, each) for each in value)
    if isinstance(value, int | float):
        return f"{value:,.10g} {setting.unit if setting else ''}".rstrip()
    return setting.labels().get(value, str(value)) if setting else str(value)
