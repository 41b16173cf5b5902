"""From the shared options to a scenario, and to the reader's options."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from runway_seq.cli.options import Options, Reading, Rules, Runways, Spacing
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.pins import named_in
from runway_seq.domain.settings import SETTINGS, named
from runway_seq.domain.times.moments import Moment, parse_moment
from runway_seq.files.reading.options import TABLES, ReadOptions
from runway_seq.files.scenario import load_scenario, read_table

Settings = dict[str, Any]


def scenario_of(path: Path | None, rules: Rules, reading: Reading) -> Scenario:
    """The scenario in the file, or the default one, with the options laid over it."""
    scenario = spaced_scenario(path, rules.spacing)
    scenario = with_reading(_with_runways(scenario, rules.runway_options), reading)
    pins = _pins(scenario, rules.others.pin or [])
    return _changed(scenario, _plain(rules.others) | {"pin": pins})


def spaced_scenario(path: Path | None, spacing: Spacing) -> Scenario:
    scenario = load_scenario(path) if path else Scenario()
    changes = _plain(spacing)
    speeds_kt = dict(_split("speeds_kt", text, "=") for text in spacing.speed or [])
    return _changed(scenario, changes | {"speeds_kt": scenario.speeds_kt | speeds_kt})


def with_reading(scenario: Scenario, reading: Reading) -> Scenario:
    """With the reading options that were typed, so that saving it keeps them."""
    zone = setting("timezone", reading.timezone) if reading.timezone else scenario.timezone
    departures = scenario.departures or bool(reading.departures_from)
    scenario = _changed(scenario, {"timezone": zone, "departures": departures})
    return read_options(reading, scenario).saved_in(scenario)


def read_options(reading: Reading, *scenarios: Scenario) -> ReadOptions:
    """The options that were typed, over those of the scenarios that the input is read for."""
    given = reading.given
    for key, name in TABLES.items():
        given[name] = dict(_pair(key, text) for text in given.pop(key, ()))
    return ReadOptions(**given).under(*scenarios)


def moment(flag: str, text: str) -> Moment:
    """A bare number is seconds, as batches and OR-Library files count them."""
    if re.fullmatch(r"-?\d{1,18}", text.strip()):
        return int(text)
    try:
        return parse_moment(text)
    except ValueError as fault:
        raise InputError(f"{flag}: {fault}") from None


def setting(key: str, text: str) -> str | None:
    """`none` is no value, and a choice may be typed in any case."""
    word = text.strip().lower()
    is_choice = key in SETTINGS and SETTINGS[key].kind == "choice"
    return None if word == "none" else word if is_choice else text.strip()


def key_of(name: str) -> str:
    """The scenario key for a key or for an option's name: `max-delay` is `max_delay_s`."""
    bare = name.strip().lstrip("-").replace("-", "_")
    key = found.key if (found := named(bare)) else bare
    return {"growth": "growth_percent", "runway": "runways"}.get(key, key)


def _flag(key: str) -> str:
    return SETTINGS[key].flag


def _plain(options: Options) -> Settings:
    """The options that were given and need no parser of their own."""
    changes: Settings = {}
    for key, value in options.given.items():
        if SETTINGS[key].kind == "table":
            changes[key] = read_table(key, value)
        elif SETTINGS[key].kind != "compound":
            changes[key] = setting(key, value) if isinstance(value, str) else value
    return changes


def _changed(scenario: Scenario, changes: Settings) -> Scenario:
    """As `Scenario.replace`, but a refusal names the option that was typed, not its key."""
    try:
        return scenario.replace(**changes)
    except InputError as fault:
        keys = "|".join(key for key in SETTINGS if key not in ("separation", "pin", "runway"))
        told = re.sub(rf"(?m)^({keys})\b", lambda m: _flag(m[1]), str(fault))
        told = re.sub(
            r"input should be a valid integer.*", "give a whole number, with no unit", told
        )
        told = re.sub(r"input should be a valid number.*", "give a number, with no unit", told)
        raise InputError(told.replace(": input should be", ": it must be")) from None


def _misspelt(name: str, text: str) -> InputError:
    return InputError(f"{_flag(name)} {text!r}: write it as {_flag(name)} {SETTINGS[name].metavar}")


def _split(name: str, text: str, mark: str) -> tuple[str, str]:
    left, _, right = (part.strip() for part in text.partition(mark))
    if not (left and right):
        raise _misspelt(name, text)
    return left, right


def _pair(key: str, text: str) -> tuple[str, str]:
    """An empty header switches its field off. A header may hold =, and so may a word."""
    left, mark, right = text.partition("=") if key == "column" else text.rpartition("=")
    if not (left.strip() and mark and (right.strip() or key == "column")):
        raise _misspelt(key, text)
    return left.strip(), right.strip()


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _with_runways(scenario: Scenario, options: Runways) -> Scenario:
    if options.runway:
        names = _listed(",".join(options.runway))
        if options.runways not in (None, len(names)):
            raise InputError(
                f"--runways {options.runways} disagrees with --runway, which names {len(names)}; "
                "give only one of the two options"
            )
        scenario = scenario.replace(runways=names)
    elif options.runways is not None:
        scenario = scenario.replace(runways=options.runways)
    runways = {runway.name: dict(runway) for runway in scenario.runway}
    for runway, text in _each_runway("runway.closed", options.closed, runways):
        runway["closed"] = (*runway["closed"], _period(text))
    for runway, text in _each_runway("runway.categories", options.categories, runways):
        runway["categories"] = _listed(text)
    for key, texts in _plain_keys(options, "runway"):
        for runway, text in _each_runway(key, texts, runways):
            runway[SETTINGS[key].name] = _value(key, text)
    for runway, text in _each_runway("runway.last_landed", options.last_landed, runways):
        category, time = _split("runway.last_landed", text, "@")
        runway["last_landed"] = {"category": category, "time": moment("--last-landed", time)}
    links = _dependencies(scenario, options)
    periods = [*scenario.period, *map(timed_rules, options.period or [])]
    return scenario.replace(runway=list(runways.values()), dependency=links, period=periods)


def _plain_keys(options: Runways, table: str) -> Iterator[tuple[str, list[str]]]:
    for key, texts in options.given.items():
        if SETTINGS[key].table == table and SETTINGS[key].kind != "compound":
            yield key, texts


def _each_runway(
    name: str, texts: Sequence[str] | None, runways: dict[str, Settings]
) -> Iterator[tuple[Settings, str]]:
    """Each runway that a `[RUNWAY=]VALUE` option is meant for, with the value."""
    for text in texts or []:
        if "=" not in text:
            yield from ((runway, text) for runway in runways.values())
            continue
        runway, value = _split(name, text, "=")
        if runway not in runways:
            raise InputError(
                f"{_flag(name)} {text!r}: unknown runway {runway}; the runways are "
                f"{', '.join(runways)} (name them with --runway)"
            )
        yield runways[runway], value


def _period(text: str) -> tuple[Moment, Moment]:
    start, end = _split("runway.closed", text, "/" if "/" in text or text.count("-") > 1 else "-")
    return moment("--closed", start), moment("--closed", end)


def timed_rules(text: str) -> Settings:
    """`27L,27R=06:00/09:30:radar_minimum_nm=5:mode=arrivals`."""
    head, *rules = re.split(r"[:,]\s*([A-Za-z][A-Za-z_-]+)\s*=", text)
    runways, _, times = head.rpartition("=")
    if not rules or "/" not in times:
        raise _misspelt("period", text)
    start, end = (moment("--period", part) for part in _split("period", times, "/"))
    period: Settings = {"start": start, "end": end, "runways": _listed(runways) or None}
    for name, value in zip(rules[::2], rules[1::2], strict=True):
        key = key_of(name)
        is_table = key == "separation"
        typed = read_table(key, Path(value.strip())) if is_table else setting(key, value)
        period[key.rpartition(".")[2]] = typed
    return period


def _value(key: str, text: str) -> int | str | None:
    if (SETTINGS[key].kind, SETTINGS[key].unit) != ("whole", "s"):
        return setting(key, text)
    if not re.fullmatch(r"\d{1,18}", text.strip()):
        raise InputError(f"{_flag(key)}: {text!r} is not a whole number of seconds")
    return int(text)


def _dependencies(scenario: Scenario, options: Runways) -> list[Settings]:
    links = [dict(link) for link in scenario.dependency]

    def change(name: str, text: str, value: object) -> None:
        rule = {SETTINGS[name].name: value}
        if len(pair := _listed(text)) != 2:
            raise _misspelt(name, text)
        known = [link for link in links if set(link["runways"]) == set(pair)]
        known = [link for link in known if not link.get("one_way") or list(link["runways"]) == pair]
        for link in known:
            link.update(rule | ({"runways": pair} if "one_way" in rule else {}))
        if not known:
            links.append({"runways": pair, **rule})

    for key, texts in _plain_keys(options, "dependency"):
        for text in texts:
            if SETTINGS[key].kind == "switch":
                change(key, text, True)
            else:
                runways, value = _split(key, text, "=")
                change(key, runways, _value(key, value))
    return links


def _pins(scenario: Scenario, texts: Sequence[str]) -> list[Settings]:
    """The scenario's pins, then those of the options, which replace any on the same flight."""
    pins = []
    for text in texts:
        flight, _, place = (part.strip() for part in text.rpartition("="))
        runway, _, time = (part.strip() for part in place.partition("@"))
        if not time and ":" in runway:
            runway, time = "", runway
        if not (flight and (runway or time)):
            raise _misspelt("pin", text)
        who: Settings = dict(zip(("flight", "row"), named_in(flight), strict=True))
        when = moment("--pin", time) if time else None
        pins.append(who | {"runway": runway or None, "time": when})
    repinned = {(pin["flight"], pin["row"]) for pin in pins}
    return [dict(pin) for pin in scenario.pin if (pin.flight, pin.row) not in repinned] + pins
