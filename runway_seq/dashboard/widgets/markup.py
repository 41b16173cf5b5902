"""The page's own pieces of HTML.

Users' text reaches the page only through here, or as an option or a table cell. Streamlit's
labels and alerts read Markdown, and make links and emoji even of text that is escaped.
"""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal, NamedTuple

import streamlit as st

from runway_seq.dashboard.state.remedies import worded

Tone = Literal["good", "note", "warn", "bad"]
_ICONS = {"good": "verified", "note": "info", "warn": "warning", "bad": "error"}

_WITHIN_A_QUANTITY = re.compile(r"(?<=\d) (?=(?:s|min|h|NM|kt)\b|%)|(?:(?<= min)|(?<= h)) (?=\d)")


class Figure(NamedTuple):
    label: str
    value: str
    remark: str = ""
    change: str = ""
    tone: Tone = "note"


def sentence(message: str) -> str:
    """A message from the layers below, as the page says it."""
    message = worded(message).strip()
    if re.match(r"[a-z]+ (?!row \d)", message):  # but a file's name keeps its case
        message = message[0].upper() + message[1:]
    return message + "." * (message[-1:] not in ".?!")


def title(text: str, detail: str = "", badge: tuple[Tone, str] | None = None) -> None:
    top = f"<h1>{escape(text)}</h1>"
    if badge:
        tone, words = badge
        top += f'<span class="rs-badge rs-{tone}">{_icon(_ICONS[tone])}{escape(words)}</span>'
    st.html(f'<div class="rs-title"><div>{top}</div><p>{escape(detail)}</p></div>')


def section(text: str, detail: str = "") -> None:
    st.html(f'<div class="rs-section"><h2>{escape(text)}</h2><p>{escape(detail)}</p></div>')


def line(text: str, lead: str = "", *, quiet: bool = False) -> None:
    strong = f"<b>{escape(lead)}</b> " if lead else ""
    st.html(f'<p class="rs-line{" rs-quiet" * quiet}">{strong}{_prose(text)}</p>')


def notice(tone: Tone, heading: str, messages: Iterable[str] = ()) -> None:
    lines = (part for message in messages for part in worded(message).splitlines() if part.strip())
    body = "".join(f"<p>{_prose(sentence(part))}</p>" for part in lines)
    strong = f"<b>{escape(heading)}</b>" if heading else ""
    role = "alert" if tone == "bad" else "status"
    inside = f"{_icon(_ICONS[tone])}<div>{strong}{body}</div>"
    st.html(f'<div class="rs-notice rs-{tone}" role="{role}">{inside}</div>')


def figures(items: Sequence[Figure], *, faded: bool = False) -> None:
    cells = "".join(map(_figure, items))
    st.html(f'<dl class="rs-figures{" rs-faded" * faded}">{cells}</dl>')


def _figure(item: Figure) -> str:
    size = ' class="rs-long"' * (len(item.value) > 13)
    return (
        f"<div><dt>{escape(item.label)}</dt><dd><b{size}>{escape(item.value)}</b>"
        f'<em class="rs-{item.tone}">{escape(item.change)}</em></dd>'
        f'<dd class="rs-remark">{escape(item.remark)}</dd></div>'
    )


def chip(text: str, lead: str, icon: str) -> None:
    """One entry of a list that has a button beside each."""
    st.html(
        f'<p class="rs-chip">{_icon(icon)}<b>{escape(lead)}</b> {escape(text)}</p>', width="content"
    )


def _prose(text: str) -> str:
    """Escaped, and with no line break inside `4 min 05 s`."""
    return escape(_WITHIN_A_QUANTITY.sub("\N{NO-BREAK SPACE}", text))


def _icon(name: str) -> str:
    return f'<i class="rs-icon" aria-hidden="true" translate="no">{name}</i>'
