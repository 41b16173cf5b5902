"""A file as the dashboard has read it, or refused it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals
from runway_seq.domain.messages import message_of
from runway_seq.domain.settings import Group, in_group
from runway_seq.files.reading import Preview, ReadOptions, Upload, preview, read_arrivals


class Reading:
    """A file under some options, read once."""

    def __init__(self, file: Upload, options: ReadOptions) -> None:
        self.file, self.options = file, options
        self.arrivals: Arrivals | None = None
        self.fault: InputError | None = None
        self._preview: Preview | None = None
        try:
            self.arrivals = read_arrivals(file, options)
        except InputError as fault:
            self.fault = fault

    def preview(self) -> Preview:
        self._preview = self._preview or preview(self.file, self.options)
        return self._preview


class Refused(NamedTuple):
    """An upload that could not be read, and so has changed nothing."""

    name: str
    fault: InputError
    take: Callable[[], None] | None  # turns to it all the same, if answers may mend it


def may_be_mended(file: Upload, options: ReadOptions, fault: InputError) -> bool:
    """Whether there is anything to ask: the fault names an option, or is in a table."""
    told = message_of(fault)
    keys = {part.key for part in (*told.parts, *told.remedies) if not isinstance(part, str)}
    if keys & {setting.key for setting in in_group(Group.READING)}:
        return True
    try:
        return bool(preview(file, options).headers)
    except InputError:
        return False


def file_at(path: Path) -> Upload:
    return Upload(path.name, path.read_bytes())
