"""The table of settings, in the order in which they are shown."""

from functools import partial

from runway_seq.domain.limits import MAX_SEPARATION_S, MAX_WHOLE
from runway_seq.domain.settings.setting import Choice, Group, Setting
from runway_seq.domain.wake.schemes import SCHEMES

_runways = partial(Setting, group=Group.RUNWAYS)
_separation = partial(Setting, group=Group.SEPARATION)
_formula = partial(Setting, group=Group.SEPARATION, shapes_scheme=True)
_departures = partial(Setting, group=Group.DEPARTURES)
_gap = partial(_departures, least=0, most=MAX_SEPARATION_S, step=5)
_across = partial(_runways, default=0, least=0, most=MAX_SEPARATION_S, step=5)
_flights = partial(Setting, group=Group.FLIGHTS, only="flights")
_batches = partial(Setting, group=Group.BATCHES, only="batches")
_search = partial(Setting, group=Group.SEARCH)
_reading = partial(Setting, group=Group.READING)
_run = partial(Setting, group=Group.RUN)

# Each starts with its key, kind, label and help.
# fmt: off
DECLARED = (
    _runways(
        "runways", "compound", "Runways", "N runways, named 1 to N.",
        unset="1", placeholder="N",
    ),
    _runways(
        "runway", "compound", "Runways", "A named runway, such as 27L.",
        repeats=True,
    ),
    _runways(
        "runway.closed", "compound", "Closures", "No touchdown then: 27L=10:00/10:20.",
        placeholder="START/END",
    ),
    _runways(
        "runway.categories", "compound", "Takes wake categories",
        "The only categories that it takes.",
        unset="all", placeholder="A,B",
    ),
    _runways(
        "runway.min_spacing_s", "whole", "Least spacing",
        "Least seconds between its landings: 90 is 40 an hour.",
        default=0, least=0, most=MAX_SEPARATION_S, step=10, own_control=True,
    ),
    _runways(
        "runway.rate_per_hour", "number", "Landings an hour", "The most landings an hour.",
        unset="no limit", least=3600 / MAX_SEPARATION_S, most=3600,
    ),
    _runways(
        "runway.mode", "choice", "Used for", "The movements that it takes.",
        default="mixed",
        choices=(
            Choice("mixed", "Landings and take-offs"),
            Choice("arrivals", "Landings only"),
            Choice("departures", "Take-offs only"),
        ),
    ),
    _runways(
        "runway.last_landed", "compound", "Just landed", "Just landed: 27L=H@06:59.",
        placeholder="CATEGORY@TIME",
    ),
    _runways(
        "dependency.stagger_s", "whole", "Stagger", "Least seconds across two runways.",
        default=0, least=0, most=MAX_SEPARATION_S, own_control=True,
    ),
    _runways(
        "dependency.wake", "switch", "Wake", "Wake separation holds across the two.",
        default=False, irregular_flag="--wake-dependency", own_control=True,
    ),
    _across(
        "dependency.departure_stagger_s", "whole", "Take-off stagger",
        "Least seconds between take-offs across two runways.",
    ),
    _across(
        "dependency.arrival_departure_s", "whole", "Take-off behind a landing",
        "Seconds that a take-off keeps behind a landing on the other.",
        irregular_flag="--dependency-arrival-departure",
    ),
    _across(
        "dependency.departure_arrival_s", "whole", "Landing behind a take-off",
        "Seconds that a landing keeps behind a take-off on the other.",
        irregular_flag="--dependency-departure-arrival",
    ),
    _runways(
        "dependency.one_way", "switch", "One way",
        "Their gaps bind only when the leader is on the first of the two.",
        default=False,
    ),
    _runways(
        "period", "compound", "Periods",
        "Other rules for a while: 27L=06:00/09:30:radar_minimum_nm=5:mode=arrivals.",
        placeholder="RUNWAY=START/END:KEY=VALUE", repeats=True,
    ),
    _separation(
        "scheme", "choice", "Wake scheme", "The wake scheme.",
        default="icao",
        choices=tuple((Choice(name, scheme.label) for name, scheme in SCHEMES.items())),
        own_control=True, shapes_scheme=True,
    ),
    _separation(
        "separation", "table", "Upload a matrix in seconds",
        "Your own matrix in seconds, not a scheme.",
        unset="the scheme's", own_control=True,
    ),
    _formula(
        "headwind_kt", "number", "Headwind", "Wind on final approach; it slows every aircraft.",
        default=0, least=-100, most=200, step=5,
    ),
    _formula(
        "buffer_s", "number", "Buffer", "Seconds added to every gap.",
        default=0, least=0, most=3600, step=5,
    ),
    _formula(
        "radar_minimum_nm", "number", "Radar minimum", "Distance where no wake minimum is larger.",
        default=3, above=0, most=50, step=0.5,
    ),
    _formula(
        "common_path_nm", "number", "Common path", "Length of the final approach that all share.",
        default=4, least=0, most=50, step=0.5,
    ),
    _formula(
        "occupancy_s", "number", "Occupancy", "Seconds that a landing holds the runway.",
        default=50, least=0, most=3600, step=5,
    ),
    _formula(
        "speeds_kt", "compound", "Approach speeds", "A category's approach speed.",
        unset="the scheme's", placeholder="CATEGORY=KT", irregular_flag="--speed", repeats=True,
    ),
    _separation(
        "unknown_type", "text", "Treat unknown types as", "Category of unknown types.",
        unset="the worst case", placeholder="CATEGORY", own_control=True,
    ),
    _departures(
        "departures", "switch", "Plan departures", "Plan the departures too.",
        default=False,
    ),
    _gap(
        "arrival_departure_s", "whole", "Take-off behind a landing",
        "Seconds that a take-off keeps behind a landing on its runway.",
        default=60,
    ),
    _gap(
        "departure_arrival_s", "whole", "Landing behind a take-off",
        "Seconds that a landing keeps behind a take-off on its runway.",
        default=70,
    ),
    _gap(
        "departure_interval_s", "whole", "Departure interval", "Least seconds between take-offs.",
        default=60,
    ),
    _gap(
        "same_route_s", "whole", "Same route", "Least seconds between take-offs on one route.",
        default=120,
    ),
    _gap(
        "taxi_out_s", "whole", "Taxi-out", "Seconds from stand to runway, where a row gives none.",
        default=600, step=60,
    ),
    _departures(
        "departure_separation", "table", "Wake between take-offs",
        "Your own wake minima between take-offs, in seconds; 0 or blank is none.",
        unset="the scheme's",
    ),
    _departures(
        "route_separation", "table", "Intervals between routes",
        "A table of seconds between take-offs, by their routes.",
    ),
    _flights(
        "max_shift", "whole", "Shift limit", "Places that a flight may move in the queue.",
        unset="no limit", least=0, most=MAX_WHOLE, placeholder="K", own_control=True,
    ),
    _flights(
        "max_delay_s", "whole", "Delay limit", "Seconds that a flight may land after its ETA.",
        unset="no limit", least=0, most=MAX_WHOLE, step=60,
    ),
    _flights(
        "max_advance_s", "whole", "Land early by up to",
        "Seconds that a flight may land before its ETA.",
        default=0, least=0, most=MAX_WHOLE, step=30,
    ),
    _flights(
        "pin", "compound", "Pin",
        "Fix its runway, time or both: BAW12=27L, BAW12=@10:05, row:7=27L@10:05.",
        placeholder="FLIGHT=RUNWAY@TIME", repeats=True,
    ),
    _flights(
        "requeue_pins", "switch", "Pinned flights give up their turn",
        "A flight with a fixed time takes its turn in the queue from that time, not from its ETA.",
        default=False,
    ),
    _batches(
        "use_all_runways", "switch", "Use every runway", "Leave no runway idle.",
        default=False, own_control=True,
    ),
    _batches(
        "segregate", "switch", "One runway per type", "Keep each row of the batch on one runway.",
        default=False, own_control=True,
    ),
    _search(
        "objective", "choice", "Aim", "What to minimise.",
        unset="delay; for a batch, makespan",
        choices=(
            Choice("delay", "Least total delay", "flights"),
            Choice("max-delay", "Smallest worst delay", "flights"),
            Choice("makespan", "Earliest last landing", "flights"),
            Choice("makespan", "Everyone down soonest", "batches"),
            Choice("total", "Least runway time in all", "batches"),
            Choice("cycle", "Shortest repeating pattern", "batches"),
        ),
        own_control=True,
    ),
    _search(
        "method", "choice", "Method", "How to plan; fcfs is first come, first served.",
        default="optimal",
        choices=(
            Choice("optimal", "Best plan"),
            Choice("approx", "Quick approximation", "batches"),
            Choice("fcfs", "First come, first served", "flights"),
            Choice("fcfs", "In file order", "batches"),
        ),
        own_control=True,
    ),
    _search(
        "priority", "choice", "Weigh delay by",
        "Weigh delay by each type's typical seats, or by the fuel that it burns while it waits.",
        choices=(Choice("seats", "Seats"), Choice("fuel", "Fuel")), only="flights",
    ),
    _search(
        "time_limit_s", "number", "Search for at most", "Then give the best plan so far.",
        unset="20, plus 0.01 a flight", above=0, step=5,
    ),
    _reading(
        "column", "compound", "Columns", "The column for a field, such as eta=STA.",
        placeholder="FIELD=HEADER", repeats=True,
    ),
    _reading(
        "where", "compound", "Keep rows where", "Keep only these rows; != drops them.",
        placeholder="HEADER=VALUE", repeats=True,
    ),
    _reading(
        "date", "text", "Day", "Keep only this day, or the days FIRST/LAST.",
        placeholder="YYYY-MM-DD", own_control=True,
    ),
    _reading(
        "timezone", "text", "Time zone",
        "The airport's zone, and that of times that name none: Europe/Berlin.",
        placeholder="ZONE", own_control=True,
    ),
    _reading(
        "sheet", "text", "Sheet", "The sheet of a workbook, or the list of a JSON or XML file.",
        own_control=True,
    ),
    _reading(
        "departures_from", "text", "Departures from", "A second file, or a sheet, of departures.",
        placeholder="FILE", own_control=True,
    ),
    _reading(
        "operation", "choice", "Rows are", "What the rows are that do not say so themselves.",
        choices=(Choice("arrival", "Arrivals"), Choice("departure", "Departures")),
        own_control=True,
    ),
    _reading(
        "type", "compound", "Aircraft codes", "What one of your codes is: 7M9=B39M, JET=M.",
        placeholder="CODE=TYPE_OR_CATEGORY", repeats=True,
    ),
    _reading(
        "word", "compound", "Words",
        "What a status or direction means: operates, cancelled, diverted, codeshare, arrival, "
        "departure or overflight.",
        placeholder="WORD=MEANING", repeats=True,
    ),
    _reading(
        "accept", "compound", "Accept", "Close the doubts about this column: it was read right.",
        placeholder="HEADER", repeats=True,
    ),
    _reading(
        "date_order", "choice", "Order of dates", "How to read a date such as 02/03/2026.",
        choices=(
            Choice("dmy", "Day first"), Choice("mdy", "Month first"), Choice("ymd", "Year first")
        ),
        own_control=True,
    ),
    _reading("encoding", "text", "Encoding", "The encoding of a text file, such as cp1251."),
    _reading(
        "skip_bad_rows", "switch", "Skip bad rows", "List unreadable rows as skipped, and go on.",
        default=False,
    ),
    _reading(
        "strict", "switch", "Stop at a doubt", "Refuse the input while a doubt is open.",
        default=False,
    ),
    _run(
        "scenario", "compound", "Load a scenario",
        "Settings from a TOML file; options win over it.",
        placeholder="FILE",
    ),
    _run(
        "save_scenario", "compound", "Save scenario", "Write all the settings as a .toml file.",
        placeholder="FILE",
    ),
    _run(
        "previous", "compound", "Previous plan", "An exported plan; flights move only to gain.",
        placeholder="PLAN",
    ),
    _run(
        "freeze_until", "compound", "Freeze until", "Landings planned before this time stay put.",
        placeholder="TIME",
    ),
    _run(
        "keep_order", "switch", "Keep the order",
        "The previous plan's order stays; only times move.",
        default=False,
    ),
    _run(
        "release", "compound", "Release", "Plan this frozen flight again: BAW12, row:7.",
        placeholder="FLIGHT", repeats=True,
    ),
)
# fmt: on
