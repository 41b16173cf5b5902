"""The command line that gives the plan on screen."""

import os
import shlex
import subprocess

from runway_seq.dashboard.state.session import Session

SCENARIO_FILE = "scenario.toml"


def arguments(session: Session) -> list[str]:
    """What follows `runway-seq`, in a folder with the arrivals and the downloaded scenario."""
    name, options = session.reading.file.name, session.reading.options
    words = ["plan", f"./{name}" if name.startswith("-") else name, "--scenario", SCENARIO_FILE]
    for field, header in options.columns.items():
        words += ["--column", f"{field}={header}"]
    for condition in options.where:
        words += ["--where", condition]
    for flag in ("sheet", "date", "timezone"):
        if (value := getattr(options, flag)) is not None:
            words += [f"--{flag}", str(value)]
    if replan := session.replan:
        moment = replan.freeze_until
        until = str(moment) if isinstance(moment, int) else moment.isoformat()
        words += ["--previous", replan.file.name, "--freeze-until", until]
    return [*words, "-o", f"{schedule_stem(session)}.csv"]


def command_line(session: Session) -> str:
    quote = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return quote(["runway-seq", *arguments(session)])


def schedule_stem(session: Session) -> str:
    """A name for the export that no input has."""
    stem = session.reading.file.name.rsplit(".", 1)[0].lstrip("-")
    stem += "-replan" if session.replan else "-schedule"
    return f"{stem}-2" if session.replan and session.replan.file.name == f"{stem}.csv" else stem
