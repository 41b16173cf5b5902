"""Runway assignments and landing times that keep wake separation.

The names in `__all__` and those of `runway_seq.mvtsp` are public; see docs/python.md.
Every other module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"
__all__ = [
    "Arrivals",
    "Calibration",
    "InputError",
    "Plan",
    "Progress",
    "Scenario",
    "Study",
    "calibrate",
    "capacity",
    "check",
    "compare",
    "load_scenario",
    "plan",
    "read_arrivals",
    "save_scenario",
    "separation",
    "stress",
]

if TYPE_CHECKING:
    from runway_seq.api import (
        calibrate,
        capacity,
        check,
        compare,
        load_scenario,
        plan,
        read_arrivals,
        save_scenario,
        separation,
        stress,
    )
    from runway_seq.api.results import Arrivals, Calibration, Plan, Study
    from runway_seq.domain.errors import InputError
    from runway_seq.domain.inputs.scenario import Scenario
    from runway_seq.domain.results.plan import Progress
else:
    # The command line starts here too, and must not wait for pandas.

    def __getattr__(name):
        if name in __all__:
            return getattr(import_module("runway_seq.api"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
