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
    """The data break a rule. ``problems`` lists every place, one row each."""


class DemographyWarning(_WithProblems, UserWarning):
    """Something is possible but implausible, or was assumed. ``problems`` lists every place.

    A call gives one warning. It is of a subclass where all its problems are of that class, so
    that silencing one class never hides another.
    """


class MissingResultsWarning(DemographyWarning):
    """Some populations have no result."""


class AmbiguousInputWarning(DemographyWarning):
    """The input had two readings, and one was taken."""


class DroppedRowsWarning(DemographyWarning):
    """Rows or answers were left out."""


class ImplausibleInputWarning(DemographyWarning):
    """The input is possible, but hardly true."""


class ImplausibleResultWarning(DemographyWarning):
    """The result is possible, but hardly true."""


class AgeGroupWarning(DemographyWarning):
    """An early open group, or a wide group, costs accuracy."""


class ExtrapolationWarning(DemographyWarning):
    """A table or a fit was used beyond its range."""


class MethodAssumptionWarning(DemographyWarning):
    """The data break what the method assumes."""


class FewEventsWarning(DemographyWarning):
    """There are too few events for the figure or for its bounds."""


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
