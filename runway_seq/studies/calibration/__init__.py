"""The gaps that an airport really flies, learnt from its own movements."""

from runway_seq.studies.calibration.learning import calibrate
from runway_seq.studies.calibration.result import Calibration, Cell

__all__ = ["Calibration", "Cell", "calibrate"]
