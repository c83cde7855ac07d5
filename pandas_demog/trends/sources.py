"""Reading estimates of any source as rows with a date, a series, a type and a sex."""

import re
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.dates import read_dates
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import by_names, key_names
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Bools, By, Errors, Floats
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.estimates.series import WITHIN_SERIES, with_source_type
from pandas_demog.models.catalogue import FAMILIES

_CHILDREN = "trussell|sullivan|brass$|bocaz|palloni_heligman|maternal_age_cohort|time_since_first"
#: Each type, with a pattern for the estimators that are of it.
_TYPES = {
    "birth_history": "birth_history",
    "orphanhood": ".*orphanhood|widowhood",
    "siblings": "sibling",
    "children": _CHILDREN,
}
_RETROSPECTIVE = ["birth_history", "children", "orphanhood", "siblings"]
_OF_METHODS = ("estimator", "years_ago", "years_before", "to_age", "age")
_PERIOD = re.compile(r"(\d{4}) ?[-–] ?(\d\d|\d{4})")


class Sources:
    """A frame's `table`, with its index as columns; its `populations`; and `rows` in plain terms."""

    def __init__(
        self,
        frame: pd.DataFrame,
        method: str,
        series: str | None,
        by: By,
        errors: Errors,
        apart: tuple[str, ...] = (),
    ) -> None:
        within = [*WITHIN_SERIES, "series", series, *apart]
        self.keys = key_names(frame, [n for n in by_names(by) if n not in within], within, method)
        levels = [name for name in frame.index.names if name is not None]
        table = with_source_type(frame).drop(columns=levels, errors="ignore")
        self.table = table = table.reset_index(levels).reset_index(drop=True)
        if series is not None and series not in table.columns:
            remedy = f"The frame has {list(table.columns)[:30]}."
            raise refusal(method, "missing_column", f"a column {series!r} for series=", remedy)
        if not {"date", "year"} & set(table.columns):
            remedy = "Pass date= to the method that made the estimates, or add the column."
            raise refusal(method, "missing_column", "a column 'date'", remedy)
        self.series = series or "series"
        self.populations = Populations(
            table.assign(age=np.nan), ["age"], list(table.columns), method, self.keys, errors, None
        )
        self.population = self.populations.runs.by_row()
        types, years_ago = self._types(), self.numbers("years_ago")
        # A retrospective method's ``year`` is that of its census, and does not date its rows.
        # In a table of published estimates it does.
        computed = np.any([self.labels(name).notna() for name in _OF_METHODS], axis=0)
        lag = np.where(types.isin(_RETROSPECTIVE) & computed, years_ago, np.nan_to_num(years_ago))
        self.rows = pd.DataFrame(
            {
                "population": self.population,
                "date": self._dates(lag),
                "years_ago": years_ago,
                "standard_error": self.numbers("standard_error"),
                "trusted": self.numbers("trusted") != 0,
                "source_type": types,
                "sex": self._sexes(),
                "family": self._families(),
            }
        )

    def tell(self, fault: Fault, rows: "pd.Index[int] | Bools", found: Any = None) -> None:
        """Note a fault of some of the table's rows, with a value for each of the table's."""
        shown = None if found is None else np.asarray(found)[rows]
        ages = to_numbers(self.table["age"])[rows] if "age" in self.table.columns else None
        self.populations.report.add(fault, self.population[rows], ages, shown)

    def numbers(self, name: str) -> Floats:
        """A column, which is missing throughout if the frame lacks it."""
        if name not in self.table.columns:
            return np.full(len(self.table), np.nan)
        values, written = to_numbers(self.table[name]), self.table[name]
        if (unread := ~np.isfinite(values) & written.notna().to_numpy()).any():
            fault = Fault(
                "bad_value", f"a number in {name!r}", "Correct the value, or leave it empty.", name
            )
            self.tell(fault, unread, written)
        return np.where(np.isfinite(values), values, np.nan)

    def labels(self, name: str) -> "pd.Series[Any]":
        return self.table.get(name, pd.Series(np.nan, self.table.index)).astype(object)

    def _dates(self, lag: Floats) -> Floats:
        """The ``date``; or else `lag` before the middle of the ``year``, or of a period like 1950-60."""
        dates, written = np.full(len(self.table), np.nan), self.labels("date")
        if "date" in self.table.columns:
            parsed = read_dates(self.table["date"])
            dates = np.where(parsed.doubtful, np.nan, parsed.years)
        if "year" in self.table.columns:
            codes, years = pd.factorize(self.table["year"], use_na_sentinel=False)
            dates = np.where(written.isna(), np.array([*map(_middle, years)])[codes], dates)
            written = written.where(written.notna(), self.labels("year"))
        unread = written.notna().to_numpy() & ~((dates >= 1000) & (dates <= 3000))
        remedy = (
            "Give a decimal year like 1972.5, a date like '1972-07-09', or a 'year' like '1972-73'."
        )
        self.tell(Fault("bad_value", "dates that it can read", remedy, "date"), unread, written)
        return np.where(unread, np.nan, dates - np.where(self.labels("date").isna(), lag, 0))

    def _types(self) -> "pd.Categorical[Any]":
        codes, estimators = pd.factorize(self.labels("estimator"), use_na_sentinel=False)
        usual = [
            next((kind for kind, names in _TYPES.items() if re.match(names, str(one))), "other")
            for one in estimators
        ]
        stated = self.labels("source_type")
        return pd.Categorical(stated.where(stated.notna(), np.array(usual, object)[codes]))

    def _sexes(self) -> "pd.Categorical[Any]":
        codes, labels = pd.factorize(self.labels("sex").where(lambda sex: sex.notna(), "both"))
        sexes = np.array(read_sexes(labels), object)[codes]
        unread = ~np.isin(sexes, ["female", "male", "both"])
        remedy = "Write 'female', 'male' or 'both'."
        self.tell(Fault("bad_keys", "sexes that it can read", remedy), unread, self.labels("sex"))
        return pd.Categorical(np.where(unread, "both", sexes))

    def _families(self) -> "pd.Categorical[Any]":
        family = self.labels("family").where(lambda name: name.notna(), "west")
        unread = ~family.isin(FAMILIES).to_numpy()
        fault = Fault("bad_keys", "a 'family' that it can use", f"Choose from {FAMILIES}.")
        self.tell(fault, unread, family)
        return pd.Categorical(family.mask(unread, "west"))


def _middle(year: Any) -> float:
    if period := _PERIOD.fullmatch(str(year)):
        first = int(period[1])
        return first + ((int(period[2]) - first) % 100 + 1) / 2
    number = float(pd.to_numeric(str(year), errors="coerce"))
    return number + 0.5 * (number % 1 == 0)
