"""Every setting, declared once. Light to import, since `--help` is made from it."""

from runway_seq.domain.messages import flag_of
from runway_seq.domain.settings.declared import DECLARED
from runway_seq.domain.settings.setting import Group, Setting, Traffic

__all__ = ["SETTINGS", "Group", "Setting", "Traffic", "in_group", "named", "of_kind"]

SETTINGS = {setting.key: setting for setting in DECLARED}
_BY_FLAG = {setting.flag: setting for setting in DECLARED}


def named(name: str) -> Setting | None:
    """The setting with this key or option: `max_delay_s`, `max-delay`."""
    return SETTINGS.get(name) or _BY_FLAG.get(flag_of(name.strip().lstrip("-")))


def in_group(*groups: Group) -> list[Setting]:
    return [setting for group in groups for setting in DECLARED if setting.group is group]


def of_kind(kind: str) -> list[Setting]:
    return [setting for setting in DECLARED if setting.kind == kind]
