"""The two ways in which a run fails. "No plan exists" is neither: it is a plan's status."""


class InputError(ValueError):
    """Bad input. The message says where the fault is and what to do about it."""


class InternalError(RuntimeError):
    """A solver's answer failed the independent check, so it is withheld."""
