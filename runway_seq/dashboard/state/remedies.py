"""Settings in the page's words, and what taking a message's remedy does."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from runway_seq.dashboard.state import shelf
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.settings import SETTINGS, Group, Traffic
from runway_seq.domain.settings.labels import by_label

_MOST_UNSAID = 6  # a remedy that the text names always has its button


def worded(message: str) -> str:
    """Each setting goes by its control's label."""
    return Message(message).worded(worded_part)


def worded_part(part: Mention | Remedy) -> str:
    is_elsewhere = isinstance(part, Mention) and part.key == "separation"
    return by_label(part) + " on the page “Separation”" * is_elsewhere


class Target(NamedTuple):
    """What remedies act on: as a rule the loaded traffic, but a page may have its own."""

    would_change: Callable[[Remedy], bool]
    take: Callable[[Remedy], None]
    traffic: Traffic | None = None  # whose words the choices have, if not the loaded traffic's


def loaded(session: Session) -> Target:
    return Target(partial(_would_change, session), partial(take, session))


def offered(target: Target, messages: Iterable[str]) -> list[Remedy]:
    """The remedies that a click can take, and that are not in force already."""
    whole = Message(*messages)
    found = [remedy for remedy in whole.remedies if target.would_change(remedy)]
    unsaid = [remedy for remedy in found if remedy not in whole.parts]
    return [remedy for remedy in found if remedy not in unsaid[_MOST_UNSAID:]]


def is_for_reading(key: str) -> bool:
    return key in SETTINGS and SETTINGS[key].group is Group.READING


def _would_change(session: Session, remedy: Remedy) -> bool:
    key, value = remedy
    if is_for_reading(key):
        options = session.reading.options
        return any(
            getattr(options, name) != new for name, new in options.answered(key, value).items()
        )
    if key == "release":
        return session.replan is not None and value not in session.replan.release
    if key == "keep_order":
        return session.replan is not None and value != session.replan.keep_order
    if key == "runways":
        return value != len(session.scenario.runway)
    if key in SETTINGS and (table := SETTINGS[key].table):
        entries = getattr(session.scenario, table)
        return any(getattr(entry, SETTINGS[key].name) != value for entry in entries)
    return key in Scenario.model_fields and getattr(session.scenario, key) != value


def take(session: Session, remedy: Remedy) -> None:
    if is_for_reading(remedy.key):
        session.update(**session.reading.options.answered(*remedy))
    elif remedy.key == "release" and (replan := session.replan):
        session.replan = replace(replan, release=(*replan.release, str(remedy.value)))
    elif remedy.key == "keep_order" and (replan := session.replan):
        session.replan = replace(replan, keep_order=bool(remedy.value))
    elif remedy.key == "runways":
        shelf.set_runways(session, int(remedy.value))
    elif table := (setting := SETTINGS[remedy.key]).table:
        entries = getattr(session.settings, table)
        session.change(**{table: [dict(each) | {setting.name: remedy.value} for each in entries]})
    elif remedy.key == "scheme":
        session.adopt(edits.with_scheme(session.settings, str(remedy.value)))
    else:
        session.change(**{remedy.key: remedy.value})
