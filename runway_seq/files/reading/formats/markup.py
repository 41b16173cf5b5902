"""XML with an element for each flight. No entity and no outside reference is ever followed."""

import re
from typing import Any, NoReturn
from xml.parsers import expat

from runway_seq.domain.errors import InputError
from runway_seq.files.reading.formats.records import record_tables
from runway_seq.files.reading.table.grid import MAX_CELLS, Table, too_large

_DEEPEST = 50
_MOST_ELEMENTS = MAX_CELLS // 4
Node = dict[str, Any]


def xml_tables(text: str, name: str) -> list[Table]:
    """Row N is the Nth flight's element."""
    if re.search(r"<(?:!doctype html|html|table)\b", text[:1000], re.IGNORECASE):
        raise InputError(f"{name} is HTML; copy its table into a spreadsheet, and save that")
    document = _Tree(name).parsed(text)
    return record_tables(document if _has_a_list(document) else _as_one_flight(document), name)


class _Tree:
    """Attributes and children become keys, and a child that repeats becomes a list."""

    def __init__(self, name: str) -> None:
        self._name, self._elements = name, 0
        self._open: list[tuple[Node, list[str]]] = [({}, [])]

    def parsed(self, text: str) -> Node:
        parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = lambda data: self._open[-1][1].append(data)
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        try:
            parser.Parse(text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as fault:
            raise InputError(
                f"{self._name} line {fault.lineno} is not valid XML: "
                f"{expat.ErrorString(fault.code)}; mend it, or export the file again"
            ) from None
        return self._open[0][0]

    def _refuse_doctype(self, *_: object) -> NoReturn:
        raise InputError(
            f"{self._name} has a DOCTYPE, whose entities and references are not read; delete it"
        )

    def _start(self, _: str, attributes: dict[str, str]) -> None:
        self._elements += 1 + len(attributes)
        if self._elements > _MOST_ELEMENTS:
            raise too_large(self._name)
        if len(self._open) > _DEEPEST:
            raise InputError(f"{self._name} is nested over {_DEEPEST} deep; give a flat list")
        own = {_local(k): v for k, v in attributes.items() if not k.startswith(("xmlns", "xsi:"))}
        self._open.append((own, []))

    def _end(self, tag: str) -> None:
        node, pieces = self._open.pop()
        text = "".join(pieces).strip()
        value = node | {"value": text} if node and text else node or text
        parent, key = self._open[-1][0], _local(tag)
        if key not in parent:
            parent[key] = value
        elif isinstance(parent[key], list):
            parent[key].append(value)
        else:
            parent[key] = [parent[key], value]


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _has_a_list(node: object) -> bool:
    if isinstance(node, list):
        return any(isinstance(entry, dict) for entry in node)
    return isinstance(node, dict) and any(map(_has_a_list, node.values()))


def _as_one_flight(node: Node) -> list[Node]:
    while len(inner := [each for each in node.values() if isinstance(each, dict)]) == 1:
        if len(node) > len(inner[0]):
            break
        node = inner[0]
    return [node]
