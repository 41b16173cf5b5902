"""Scenario files: TOML whose keys are the fields of `Scenario`."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomli_w

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.messages import Mention, Message, message_of, prefixed
from runway_seq.domain.settings import of_kind
from runway_seq.domain.wake.separation import Minima, Separation

if TYPE_CHECKING:
    from runway_seq.files.reading import Upload

FORMAT = 1


def load_scenario(path: Path) -> Scenario:
    """Read a scenario file. A matrix that it names is found relative to it."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"the file is over the limit of {MAX_FILE_BYTES // 10**6} MB")
        return parse_scenario(path.read_bytes(), path.parent)
    except OSError as fault:
        raise InputError(f"{path}: {fault.strerror}; check the path of the scenario") from None
    except InputError as fault:
        raise InputError(prefixed(f"{path.name}: ", message_of(fault))) from None


def parse_scenario(text: str | bytes, folder: Path | None) -> Scenario:
    """With no `folder`, as for an upload, the scenario may not name a file."""
    settings = _parse_toml(_decode(text) if isinstance(text, bytes) else text)
    is_guessed = isinstance(text, bytes) and _decode(text).encode() != text and b"\0" not in text
    if is_guessed and not str(settings.get("reading")).isascii():
        raise InputError("[reading] has letters that depend on the encoding; save it as UTF-8")
    version = settings.pop("format", FORMAT)
    if str(version) != str(FORMAT):
        raise InputError(
            f"format is {version!r}, but this version of runway-seq reads format = {FORMAT}; "
            "correct it, or upgrade runway-seq"
        )
    periods = settings.get("period")
    for holder in (settings, *(periods if isinstance(periods, list) else ())):
        for key in (table.key for table in of_kind("table")):
            if isinstance(holder, dict) and isinstance(name := holder.get(key), str):
                holder[key] = _table_beside(key, name, folder)
    if folder and isinstance(reading := settings.get("reading"), dict):
        beside = folder / str(reading.get("departures_from", ""))
        reading |= {"departures_from": str(beside.absolute())} if beside.is_file() else {}
    runways = settings.get("runway")
    for runway in runways if isinstance(runways, list) else ():
        closed = runway.get("closed", []) if isinstance(runway, dict) else []
        if not (isinstance(closed, list) and all(isinstance(each, list) for each in closed)):
            raise InputError('closed is a list of periods; write closed = [["10:00", "10:20"]]')
    return Scenario(**settings)


def read_table(key: str, file: "Path | Upload") -> object:
    """The value of a setting that names a file."""
    from runway_seq.files import reading

    return reading.read_separation(file, Separation if key == "separation" else Minima)


def scenario_text(scenario: Scenario) -> str:
    """A file that loads back equal and stands alone: an own matrix is written into it."""
    settings = scenario.model_dump(mode="json", exclude_defaults=True)
    if scenario.separation is None:
        settings = {"scheme": scenario.scheme} | settings
    for link in settings.get("dependency", []):
        if link.keys() <= {"runways", "one_way"}:
            link.setdefault("stagger_s", 0)
    return tomli_w.dumps({"format": FORMAT} | settings)


def save_scenario(scenario: Scenario, path: Path) -> None:
    from runway_seq.files.export import write_atomically

    write_atomically(path, scenario_text(scenario).encode())


def _decode(data: bytes) -> str:
    """TOML is UTF-8, but Windows editors also save UTF-16 and their own code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        settings = _loads(re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")))
    except (ValueError, RecursionError) as fault:
        raise InputError(
            f"this is not TOML: {fault}; write one key = value a line, with names and times "
            'in straight quotes, as in name = "09"'
        ) from None
    if not settings:
        raise InputError(f"the scenario is empty; start it with format = {FORMAT}")
    for key in ("runway", "dependency", "period", "pin"):
        if isinstance(settings.get(key), dict):
            raise InputError(f"write [[{key}]] with double brackets, once for each {key}")
    return settings


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Text pasted from a page or an e-mail has no-break spaces, which nobody can see.
        return tomllib.loads(text.replace("\xa0", " "))


def _table_beside(key: str, name: str, folder: Path | None) -> object:
    if folder is None:
        raise InputError(
            Message(
                f"{key} names the file {name!r}, which cannot be read from here; load the "
                "matrix on its own, or write it into the scenario with ",
                Mention("save_scenario"),
            )
        )
    return read_table(key, folder / name)
