"""Sizes past which input is refused."""

MAX_FILE_BYTES = 200 * 1000 * 1000
MAX_FLIGHTS = 500_000
MAX_RUNWAYS = 8
MAX_PERIODS = 400
MAX_CLASSES = 200
MAX_COUNT = 10**30
# A larger batch is given as patterns alone.
MAX_LISTED_LANDINGS = 100_000
# A batch whose rules tours cannot express is sequenced aircraft by aircraft, up to this size.
MAX_SEQUENCED_BATCH = 1_000
# A closure in clock times recurs daily, and is planned around for this long after the last ETA.
CALENDAR_DAYS = 31
# No gap between two landings is longer than a day.
MAX_SEPARATION_S = 86_400
# For a whole number in a scenario that has no limit of its own.
MAX_WHOLE = 10**9
