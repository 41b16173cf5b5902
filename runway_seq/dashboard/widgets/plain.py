"""Controls that are made from a setting's declaration alone."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls
from runway_seq.domain.settings import SETTINGS, Group, Setting, Traffic, in_group
from runway_seq.files.scenario import read_table

Change = Callable[[Any], object]
_FIELD_HOLDS = 16  # characters, in the sidebar


def traffic_of(session: Session) -> Traffic:
    return "batches" if session.is_batch else "flights"


def settings_in(session: Session, *groups: Group, table: str = "") -> list[Setting]:
    """The settings of these groups that suit the arrivals, and that no page places by hand."""
    return [
        setting
        for setting in in_group(*groups)
        if setting.kind != "compound" and not setting.own_control
        if setting.table == table and setting.is_for(traffic_of(session))
    ]


def label_of(key: str) -> str:
    setting = SETTINGS[key]
    return f"{setting.label} ({setting.unit})" if setting.unit else setting.label


def scenario_control(session: Session, setting: Setting, **looks: Any) -> None:
    key = setting.key
    value = getattr(session.scenario, key)
    control(session, setting, value, lambda new: session.change(**{key: new}), **looks)


def entry_control(session: Session, setting: Setting, place: int) -> None:
    """For a key of the runway, or the dependency, at this place in the scenario."""
    entries = [dict(entry) for entry in getattr(session.scenario, setting.table)]

    def change(new: object) -> None:
        entries[place][setting.name] = new
        session.change(**{setting.table: entries})

    control(session, setting, entries[place][setting.name], change, f"{setting.key}_{place}")


def control(
    session: Session, setting: Setting, value: Any, change: Change, key: str = "", **looks: Any
) -> None:
    key, label = key or setting.key, label_of(setting.key)
    tie = partial(controls.bound, session, key)
    looks = {"help": setting.help} | looks
    unset = setting.unset.capitalize() if len(setting.unset) <= _FIELD_HOLDS else "Automatic"
    if setting.kind == "switch":
        st.toggle(label, **looks, **tie(value, change))
    elif setting.kind == "choice":
        traffic = traffic_of(session)
        tie = partial(controls.bound, session, f"{key}_{traffic}")
        _choice(setting, setting.labels(traffic), value, change, tie, **looks)
    elif setting.kind == "text":
        typed = tie(value or "", lambda text: change(text.strip() or setting.default))
        st.text_input(label, placeholder=unset, **looks, **typed)
    elif setting.kind == "table":
        read = partial(read_table, setting.key)
        controls.uploader(session, label, key, lambda file: change(read(file)), **looks)
        if value is not None:
            remove = controls.action(session, change, None)
            controls.entry(key, "table", "Your own table", "", "Remove", remove)
    else:
        number: Any = int if setting.kind == "whole" else float
        if number is float:
            looks["format"] = "%g"
        elif setting.least is not None:
            looks["min_value"] = int(setting.least)
        if setting.default is None:
            looks |= {"value": None, "placeholder": unset}
        shown = None if value is None else number(value)
        st.number_input(label, step=number(setting.step), **looks, **tie(shown, change))


def _choice(
    setting: Setting,
    labels: dict[str, str],
    value: str | None,
    change: Change,
    tie: Callable[[Any, Change], dict[str, Any]],
    **looks: Any,
) -> None:
    first = next(iter(labels))
    may_be_none = not setting.default_text  # otherwise no value stands for the first
    if may_be_none and len(labels) == 1:
        switch = tie(value == first, lambda on: change(first if on else None))
        st.toggle(f"{setting.label} {labels[first].lower()}", **looks, **switch)
        return
    labels = {"": "Nothing"} | labels if may_be_none else labels
    chosen = tie(value or next(iter(labels)), lambda new: change(new or None))
    st.selectbox(setting.label, list(labels), format_func=labels.__getitem__, **looks, **chosen)
