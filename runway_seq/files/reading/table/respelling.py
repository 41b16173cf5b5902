"""Times that only their whole column explains, put into a plain spelling."""

import re
from collections.abc import Collection

from runway_seq.domain.times.clock import DAY_S

_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?")
_DAY_TIME = re.compile(r"[EA]?(0[1-9]|[12]\d|3[01])([/ ]?)([01]\d|2[0-3]):?([0-5]\d) ?(Z?)", re.I)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY_TIME = re.compile(rf"({'|'.join(_WEEKDAYS)})[a-z]*\.?,?\s+(\d\d?:\d\d[\sa-z:\d]*)", re.I)


def respell(texts: Collection[str], *, keep_days: bool) -> tuple[dict[str, str], str | None]:
    """Plain spellings for numbers that only their whole column explains, and any doubt about it.

    7.30 is a clock time and 0.3125 is a part of a day; 020730 may be day, hour and minute.
    """
    numbers = {text: match for text in texts if (match := _NUMBER.fullmatch(text))}
    short = {text: match for text, match in numbers.items() if len(match[1]) <= 2}
    if any((match[2] or "").strip("0") for match in short.values()):
        return _respell_decimals(short)
    if any(len(match[1]) == 5 and match[2] not in (None, "0") for match in numbers.values()):
        return {text: f"{text}.0" for text in numbers if len(text) == 5}, None
    if spelt := _respell_weekdays(texts, keep_days=keep_days):
        return spelt, None
    spelt, doubt = _respell_day_times(texts, keep_days=keep_days)
    if spelt or doubt:
        return spelt, doubt
    lengths = {len(match[1]) for match in numbers.values()}
    if lengths & {5, 6}:
        whole = {text: match[1] for text, match in numbers.items() if len(match[1]) <= 6}
        doubt = None if 6 in lengths else "hours, minutes and seconds"
        return {text: digits.zfill(6) for text, digits in whole.items()}, doubt
    if short and all(match[2] == "00" for match in short.values()):
        return _respell_decimals(short)
    in_doubt = short and max(int(match[1]) for match in numbers.values()) < 500
    return {}, "hours and minutes; for seconds, call the column eta_s" if in_doubt else None


def _respell_decimals(numbers: dict[str, re.Match[str]]) -> tuple[dict[str, str], str | None]:
    values = {text: float(text.replace(",", ".")) for text in numbers}
    if all(re.fullmatch(r"[0-5]\d", match[2] or "") for match in numbers.values()):
        doubt = "hours and minutes" if max(values.values()) < 1 else None
        return {text: f"{match[1]}:{match[2]}" for text, match in numbers.items()}, doubt
    if max(values.values()) >= 2:  # 7.5 may be 07:30 or 07:50
        return dict.fromkeys(numbers, ""), None
    seconds = {text: round(value * DAY_S) for text, value in values.items()}
    return {text: f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}" for text, s in seconds.items()}, None


def _respell_day_times(
    texts: Collection[str], *, keep_days: bool
) -> tuple[dict[str, str], str | None]:
    """Aviation's 020730Z and 02/0730: the day of the month, then the time."""
    found = {text: match for text in texts if (match := _DAY_TIME.fullmatch(text))}
    digits_only = [text for text in texts if re.fullmatch(r"\d{5,6} ?[zZ]?", text)]
    if not found or not found.keys() >= set(digits_only):
        return {}, None
    doubt = None
    if all(not match[2] and int(match[1]) < 24 for match in found.values()):
        if all(match[4] == "00" for match in found.values()):
            return {}, None
        if not any(match[5] for match in found.values()):
            return {}, "hours, minutes and seconds"
        doubt = "day of the month, hours and minutes"
    days = {int(match[1]) for match in found.values()}
    month_days = max(days) if max(days) - min(days) > 25 and len(days) < 15 else 0
    spelt = {}
    for text, match in found.items():
        days_on = int(match[1]) + (month_days if int(match[1]) < 15 else 0)
        spelt[text] = f"{match[3]}:{match[4]}{match[5]}" + f" +{days_on}D" * keep_days
    return spelt, doubt


def _respell_weekdays(texts: Collection[str], *, keep_days: bool) -> dict[str, str]:
    """A flight tracker's `Mon 7:30AM`. The list starts after its longest run of empty days."""
    found = {text: match for text in texts if (match := _WEEKDAY_TIME.fullmatch(text))}
    days = {text: _WEEKDAYS.index(match[1].lower()) for text, match in found.items()}
    seen = set(days.values())
    first = min(range(7), key=lambda start: max(((day - start) % 7 for day in seen), default=0))
    return {
        text: match[2] + f" +{(days[text] - first) % 7}D" * keep_days
        for text, match in found.items()
    }
