"""From the options of `compare` to its cases."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from runway_seq import studies
from runway_seq.cli.options import Reading, Rules
from runway_seq.cli.settings import key_of, scenario_of, setting, timed_rules
from runway_seq.domain.errors import InputError
from runway_seq.domain.settings import of_kind
from runway_seq.files.scenario import read_table

# A comma before a period's times parts its runways, and one after them ends it.
_PERIOD = re.compile(r"\s*(?i:none)\s*(?=,|$)|[^,/][^/]*/[^,]*|[^,]+")


def cases_of(
    files: Sequence[Path], rules: Rules, reading: Reading, varied: Sequence[str], view: str | None
) -> list[studies.Case]:
    if not (varied or view or files):
        raise InputError(
            "say what to compare: --vary runways=1,2, several --scenario, or --view gains"
        )
    named = len(files) > 1 or not (varied or view)
    bases = [
        studies.Case({"scenario": str(file)} if named else {}, scenario_of(file, rules, reading))
        for file in list[Path | None](files) or [None]
    ]
    values = _values(varied)
    for key in (table.key for table in of_kind("table")):
        if names := values.pop(key, None):
            bases = [_with_table(base, key, name) for base in bases for name in names]
    if periods := values.pop("period", None):
        bases = [_with_period(base, text) for base in bases for text in periods]
    return studies.combine(bases, values, view)


def _values(varied: Sequence[str]) -> dict[str, list[Any]]:
    values: dict[str, list[Any]] = {}
    for text in varied:
        name, _, listed = text.partition("=")
        key = key_of(name)
        parts = _PERIOD.findall(listed) if key == "period" else listed.split(",")
        options = [setting(key, part) for part in parts if part.strip()]
        if not options:
            raise InputError(f"--vary {text!r}: write it as --vary KEY=A,B")
        values.setdefault(key, []).extend(
            int(option) if key == "runways" and option and option.isdecimal() else option
            for option in options
        )
    return values


def _with_table(base: studies.Case, key: str, name: str | None) -> studies.Case:
    scenario = base.scenario.replace(**{key: read_table(key, Path(name)) if name else None})
    return studies.Case({**base.settings, key: name}, scenario)


def _with_period(base: studies.Case, text: str | None) -> studies.Case:
    scenario = base.scenario.replace(period=[timed_rules(text)] if text else [])
    return studies.Case({**base.settings, "period": text}, scenario)
