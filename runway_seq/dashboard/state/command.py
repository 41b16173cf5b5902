"""The command line that gives the plan on screen."""

import os
import re
import shlex

from runway_seq.dashboard.state.session import Session
from runway_seq.domain.settings import Group, in_group
from runway_seq.domain.times.moments import spell_moment
from runway_seq.files.reading import ReadOptions

SCENARIO_FILE = "scenario.toml"


def arguments(session: Session) -> list[str]:
    """What follows `runway-seq`, in a folder with the arrivals and the downloaded scenario."""
    name, options = session.reading.file.name, session.reading.options
    if session.edits:  # an export needs no options to be read
        name, options = edited_file(session), ReadOptions()
    words = ["plan", f"./{name}" if name.startswith("-") else name, "--scenario", SCENARIO_FILE]
    given = options.given()
    for setting in in_group(Group.READING):
        value = given[setting.key]
        if setting.kind == "switch":
            words += [setting.flag] * bool(value)
        elif value is not None:
            for each in value if setting.repeats else [value]:
                words += [setting.flag, str(each)]
    if replan := session.replan:
        until = str(spell_moment(replan.freeze_until))
        words += ["--previous", replan.file.name, "--freeze-until", until]
        words += ["--keep-order"] * replan.keep_order
        words += [word for name in replan.release for word in ("--release", name)]
    return [*words, "-o", f"{schedule_stem(session)}.csv"]


def command_line(session: Session) -> str:
    quote = for_powershell if os.name == "nt" else shlex.quote
    return " ".join(map(quote, ["runway-seq", *arguments(session)]))


def for_powershell(word: str) -> str:
    """Double quotes serve the Command Prompt too, but PowerShell expands `$` within them."""
    if re.fullmatch(r"--?[a-z-]+|[A-Za-z_.][\w./:=+-]*", word, re.ASCII):
        return word
    if word and not re.search(r'[$`"\u201c-\u201e]|\\$', word):
        return f'"{word}"'
    return "'" + re.sub(r"['\u2018-\u201b]", r"\g<0>\g<0>", word) + "'"


def edited_file(session: Session) -> str:
    """The name for the traffic with its edits, which the command line takes only as a file."""
    return f"{session.reading.file.name.rsplit('.', 1)[0].lstrip('-')}-edited.csv"


def schedule_stem(session: Session) -> str:
    """A name for the export that no input has."""
    stem = session.reading.file.name.rsplit(".", 1)[0].lstrip("-")
    stem += "-replan" if session.replan else "-schedule"
    return f"{stem}-2" if session.replan and session.replan.file.name == f"{stem}.csv" else stem
