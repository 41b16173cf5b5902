"""What the reader knows by name: `headers.toml` for columns, `words.toml` for their cells."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

HEADERS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("headers.toml").read_text("utf-8"))
_WORDS = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
_UNSPACED = "\u0e00"  # scripts from Thai on put no spaces between words


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.replace("ß", "ss")))
    return unicodedata.normalize("NFC", plain)


def folded(text: str) -> str:
    """A cell as the lists are compared with it."""
    return " ".join(re.sub(r"[_-]", " ", unaccented(text).casefold()).split())


@cache
def header_words(section: str, key: str) -> tuple[str, ...]:
    return tuple(unaccented(HEADERS[section][key]).split())


@cache
def meanings(section: str) -> dict[str, str]:
    """Each word of a section, with the name of its list."""
    return {folded(w): key for key, words in _WORDS[section].items() for w in words.split(",")}


def any_of(words: Iterable[str]) -> str:
    """A pattern that finds these as whole words."""
    ordered = sorted(words, key=len, reverse=True)
    spaced = "|".join(re.escape(word) for word in ordered if word < _UNSPACED)
    others = (re.escape(word) for word in ordered if word >= _UNSPACED)
    return "|".join([rf"(?<![^\W\d])(?:{spaced})(?![^\W\d])", *others])


@cache
def finder(section: str, key: str) -> re.Pattern[str]:
    return re.compile(any_of(word for word, meant in meanings(section).items() if meant == key))
