"""The whole as a population of its own, such as a country beside its regions."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import pandas as pd

from pandas_demog.core.keys import sort_labels
from pandas_demog.core.messages import refusal
from pandas_demog.core.types import Errors
from pandas_demog.records.tally import Tally
from pandas_demog.records.totals import add_up

#: The label of the whole, for each key that is to have one.
Total: TypeAlias = Mapping[str, Hashable] | None


def check_total(total: Total, keys: Sequence[Hashable]) -> None:
    if total is not None and not isinstance(total, Mapping):
        raise TypeError("total= takes a key and a label for the whole, like {'region': 'Country'}.")
    for name, label in (total or {}).items():
        if name not in keys:
            raise ValueError(f"total= names {name!r}, but the keys are {keys}. Add it to by=.")
        if name in ("sex", "respondent_sex") and label != "both":
            raise ValueError(f"The total of the sexes is called 'both': pass {{{name!r}: 'both'}}.")
        if not pd.api.types.is_scalar(label) or pd.isna([label])[0]:
            raise ValueError(f"total= needs one label for {name!r}, not {label!r}.")


def with_totals(tally: Tally | None, total: Total, errors: Errors) -> Tally | None:
    """The tally, with a population for the whole of each key in `total`."""
    for name, label in (total or {}).items():
        tally = tally and _with_total(tally, name, label, errors)
    return tally


def _with_total(tally: Tally, name: str, label: Hashable, errors: Errors) -> Tally:
    labels = sort_labels(pd.Index(tally.keys[name]))[1].dropna().astype(object)
    if label in labels:
        rule = f"a label in total= that no {name!r} has"
        remedy = "Choose another label, or drop the rows that repeat the whole."
        raise refusal("tabulate", "bad_keys", rule, remedy, repr(label))
    # As the first category, the whole comes first in every sorted result.
    order = pd.CategoricalDtype(pd.Index([label, *labels]), ordered=True)
    dtype = object if name in ("sex", "respondent_sex") else order
    parts = tally.keys.astype({name: object}).astype({name: dtype})
    whole = parts.assign(**{name: pd.Series(label, parts.index, dtype)})
    # A part that fails takes the whole with it. Warnings are told once, for the parts.
    failures = [one for one in tally.findings if one.fault.severity == "error"]
    both = add_up(
        replace(tally, keys=parts),
        replace(tally, keys=whole, findings=failures if errors == "coerce" else []),
    )
    assert both is not None
    return replace(both, distinct_rows=tally.distinct_rows)
