"""Settings by their labels, for readers who have no command line."""

from runway_seq.domain.messages import Mention, Remedy
from runway_seq.domain.settings import named


def by_label(part: Mention | Remedy) -> str:
    setting = named(part.key)
    label = setting.label if setting else part.key
    if isinstance(part, Mention):
        return f"“{part.label or label}”"
    if isinstance(part.value, bool):
        return f"“{label}”" + " switched off" * (not part.value)
    if part.key == "column":
        field, _, header = str(part.value).partition("=")
        return f"“{header or 'Not used'}” for {field} under “{label}”"
    if setting and setting.choices:
        return f"the {label.lower()} “{setting.labels().get(str(part.value), part.value)}”"
    unit = f" {setting.unit}" if setting and setting.unit else ""
    return f"“{label}” at {part.value}{unit}"
