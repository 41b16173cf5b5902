"""The reader's doubts, each with its answers a click away, and the answers given so far."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import streamlit as st

from runway_seq.dashboard.state import remedies
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.domain.messages import Doubt, Mention, Remedy
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wording import counted

_MOST_ANSWERS = 14


def show(session: Session, doubts: Sequence[Doubt]) -> None:
    if not doubts:
        return
    markup.section(
        f"{counted(len(doubts), 'doubt')} about this file",
        "Until you answer, the plan may be of the wrong flights",
    )
    for number, doubt in enumerate(doubts):
        with st.container(border=True, gap="small"):
            markup.notice("warn", "", [doubt.question])
            with st.container(horizontal=True, gap="small"):
                for place, remedy in enumerate(doubt.remedies[:_MOST_ANSWERS]):
                    take = controls.action(session, remedies.take, session, remedy)
                    controls.entry(
                        f"doubt_{number}_{place}", "help", "", said(remedy), "Choose", take
                    )
            if others := [part for part in doubt.parts if isinstance(part, Mention)]:
                where = " or ".join(dict.fromkeys(remedies.worded_part(part) for part in others))
                markup.line(f"Or use {where} below.", quiet=True)


def said(remedy: Remedy) -> str:
    """An answer as a short sentence."""
    key, value = remedy.key, str(remedy.value)
    left, _, right = value.rpartition("=") if key in ("word", "type") else value.partition("=")
    if key == "column":
        field = left.replace("_", " ")
        special = {"rank": "Ranks: 1 goes first", "same_aircraft": "They are codeshares"}
        return special.get(left) or (f"Use “{right}” as {field}" if right else f"Use no {field}")
    if key == "where":
        kept = f"is “{right}”" if right else "is blank"
        return f"Keep rows where {left} {kept}"
    return {
        "accept": "It is right as read",
        "word": f"“{left}” means {'that it flies' if right == 'operates' else right}",
        "type": f"“{left}” is {right}",
        "operation": f"The rows are {value}s",
        "date_order": SETTINGS["date_order"].labels().get(value),
        "sheet": f"Read “{value}”",
        "date": f"Plan {value}",
        "departures": "Plan them as departures",
    }.get(key) or remedies.worded_part(remedy)


def answers(session: Session) -> None:
    """What has no picker of its own, with a button that takes it back."""
    if not (given := list(_given(session))):
        return
    markup.line("Your answers. A saved scenario keeps them for the next file.", quiet=True)
    with st.container(horizontal=True, gap="small"):
        for place, (text, without) in enumerate(given):
            undo = controls.action(session, partial(session.update, **without))
            controls.entry(f"answer_{place}", "check", "", text, "Take back", undo)


def _given(session: Session) -> Iterator[tuple[str, dict[str, Any]]]:
    options = session.reading.options
    for key, name in (("word", "words"), ("type", "types")):
        table = getattr(options, name)
        for word, meant in table.items():
            others = {each: value for each, value in table.items() if each != word}
            yield said(Remedy(key, f"{word}={meant}")), {name: others}
    for topic in options.accept:
        yield (
            f"“{topic}” is right as read",
            {"accept": tuple(t for t in options.accept if t != topic)},
        )
    for key in ("operation", "date_order"):
        if value := getattr(options, key):
            yield said(Remedy(key, value)), {key: None}
