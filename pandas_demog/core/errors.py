"""The error and the warnings that users see. Pickles name this module, so they must stay here."""

from typing import Literal

import pandas as pd

ErrorKind = Literal[
    "missing_column",
    "bad_keys",  # populations cannot be told apart, or matched
    "bad_ages",
    "repeated_rows",
    "bad_value",
    "bad_argument",  # it does not suit these data
    "too_little_data",
    "no_fit",  # the data lie outside the model, or its fit does not converge
    "wrong_step",  # the frame comes from the wrong place in a chain
    "bad_file",
    "unclear_layout",
]
WarningKind = Literal[
    "missing_results",
    "ambiguous_input",
    "dropped_rows",
    "implausible_input",
    "implausible_result",
    "age_group",
    "extrapolation",
    "method_assumption",
    "few_events",
    "unused_argument",
    "changed",  # this and the next three: beside the previous delivery
    "missing_population",
    "new_population",
    "identical",
]


class _WithProblems(Exception):
    #: The method that was called, and each thing that it says, for a caller that tells it again.
    _method = ""
    _predicates: tuple[str, ...] = ()

    def __init__(self, message: str, problems: pd.DataFrame | None = None) -> None:
        super().__init__(message)
        self.problems = pd.DataFrame() if problems is None else problems


class TabulationError(_WithProblems, ValueError):
    """The data contain an error. The attribute ``problems`` has one row for each place."""


class DemographyWarning(_WithProblems, UserWarning):
    """A value is possible but implausible, or the library had to make an assumption.

    The attribute ``problems`` lists every place. A call gives at most one warning. The warning
    belongs to a subclass only if all its problems are of that class, so silencing one class never
    hides another.
    """


class MissingResultsWarning(DemographyWarning):
    """The results of some populations could not be computed, and are missing."""


class AmbiguousInputWarning(DemographyWarning):
    """The input could be understood in two ways, and the library chose one."""


class DroppedRowsWarning(DemographyWarning):
    """Some rows or answers were left out of the calculation."""


class ImplausibleInputWarning(DemographyWarning):
    """The input is possible, but is unlikely to be correct."""


class ImplausibleResultWarning(DemographyWarning):
    """The result is possible, but is unlikely to be correct."""


class AgeGroupWarning(DemographyWarning):
    """The result is less accurate because an age group is wide, or the open group starts early."""


class ExtrapolationWarning(DemographyWarning):
    """A model table or a fitted curve was used outside its range."""


class MethodAssumptionWarning(DemographyWarning):
    """The data do not meet an assumption of the method."""


class FewEventsWarning(DemographyWarning):
    """There are too few events for a reliable estimate or confidence interval."""


class UnusedArgumentWarning(DemographyWarning):
    """An argument had no effect."""


WARNINGS: dict[str, type[DemographyWarning]] = {
    "missing_results": MissingResultsWarning,
    "ambiguous_input": AmbiguousInputWarning,
    "dropped_rows": DroppedRowsWarning,
    "implausible_input": ImplausibleInputWarning,
    "implausible_result": ImplausibleResultWarning,
    "age_group": AgeGroupWarning,
    "extrapolation": ExtrapolationWarning,
    "method_assumption": MethodAssumptionWarning,
    "few_events": FewEventsWarning,
    "unused_argument": UnusedArgumentWarning,
    "changed": ImplausibleInputWarning,
    "missing_population": ImplausibleInputWarning,
    "new_population": ImplausibleInputWarning,
    "identical": ImplausibleInputWarning,
}
