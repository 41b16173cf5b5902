"""Groups of options: declared once as a class, shared by commands, shown under a heading."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from functools import wraps
from typing import Any

from typer.core import TyperCommand

from runway_seq.cli.options import Options


def spread_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Let typer see each group among the parameters of `command` as the options that it holds."""

    @wraps(command)
    def gathered(**values: Any) -> None:
        _call(command, values)

    parameters = list(_parameters(command))
    gathered.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered


def _group(parameter: inspect.Parameter) -> type | None:
    annotation = parameter.annotation
    if not isinstance(annotation, type):
        return None
    return annotation if issubclass(annotation, Options) or is_dataclass(annotation) else None


def _parameters(target: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(target, eval_str=True).parameters.values():
        if group := _group(parameter):
            yield from _parameters(group)
        else:
            yield parameter.replace(kind=parameter.KEYWORD_ONLY)


def _call(target: Callable[..., Any], values: dict[str, Any]) -> Any:
    arguments = {
        name: _call(group, values) if (group := _group(parameter)) else values[name]
        for name, parameter in inspect.signature(target, eval_str=True).parameters.items()
    }
    return target(**arguments)


class SectionedCommand(TyperCommand):
    """Plain help that keeps the headings which typer shows only in its rich help."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "rich_help_panel", None)
                plain = f"{parameter.param_type_name.title()}s"
                sections.setdefault(heading or plain, []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=34)
