"""Unreadable cells: gathered, so that one run reports them together, or skipped if so asked."""

from collections.abc import Iterable
from dataclasses import replace

from runway_seq.domain.inputs.arrivals import Skipped
from runway_seq.domain.messages import joined
from runway_seq.domain.wording import FAULTS_SHOWN, printable, quoted
from runway_seq.files.reading.table.grid import UNREADABLE, Table, bad_rows


class Faults:
    def __init__(self, table: Table, *, skipping: bool = False) -> None:
        self.table, self.skipping = table, skipping
        self._found: dict[int, dict[str, str]] = {}

    def add(self, index: int, header: str, complaint: str) -> None:
        self._found.setdefault(index, {}).setdefault(header, complaint)

    def adopt(self, other: "Faults", index: int) -> None:
        for header, complaint in other._found.get(index, {}).items():
            self.add(index, header, complaint)

    def forget(self, index: int) -> None:
        self._found.pop(index, None)

    def __contains__(self, index: int) -> bool:
        return index in self._found

    def __bool__(self) -> bool:
        return bool(self._found)

    def refuse_any(self, among: Iterable[int]) -> dict[int, str]:
        """If bad rows are to be skipped, the reason for each instead."""
        faulty = [index for index in among if index in self._found] if self._found else []
        if self.skipping or not faulty:
            return {index: self._reason(index) for index in faulty}
        # A series has its row once for each day.
        faulty = list({self.table.rows[index]: index for index in faulty}.values())
        lines = [
            joined("\n", (self.table.fault(index, *cell) for cell in self._found[index].items()))
            for index in faulty[:FAULTS_SHOWN]
        ]
        raise bad_rows(lines, len(faulty), len(set(self.table.rows)))

    def without_faulty(self) -> Table:
        skipped = [Skipped(self.table.rows[index], self._reason(index)) for index in self._found]
        table = self.table.keep([i for i in range(len(self.table.rows)) if i not in self._found])
        return replace(table, skipped=(*table.skipped, *skipped))

    def _reason(self, index: int) -> str:
        header = next(iter(self._found[index]))
        return f"{UNREADABLE} {printable(header)}: {quoted(self.table.columns[header][index])}"
