"""Brothers and sisters as records: their lives, and who among them is counted."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pandas_demog.core.dates import DayOrder
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, by_names, has
from pandas_demog.core.types import By, Floats, Weights
from pandas_demog.core.vocabulary import standard_sexes
from pandas_demog.records.design import Draws
from pandas_demog.records.exposure import OUT_OF_ORDER
from pandas_demog.records.tally import NEARLY_ALL, Records, Share
from pandas_demog.schemas.base import refuse_columns

ADULT_AGES = np.arange(15, 55, 5)  # the last is open, and is not reported


LIFE = ["sex", "birth_date", "death_date"]
ALL_DEAD = Share(
    Fault(
        "implausible_input",
        "none of the relatives is alive, so mortality is far too high",
        "Keep the rows of the living, which .dropna() removes, and leave their deaths empty.",
    ),
    NEARLY_ALL,
    fewest=20,
)


def lives(
    siblings: Records, asked: Floats, orders: Mapping[str, DayOrder] | None = None
) -> tuple[Floats, Floats]:
    """The months of birth and of death, which is infinite for the living."""
    born, died = (
        siblings.dates(name, name == "birth_date", (orders or {}).get(name)).months
        for name in LIFE[1:]
    )
    siblings.judge(ALL_DEAD, ~np.isnan(died))
    siblings.refuse(
        born > asked, "births no later than the interview", OUT_OF_ORDER, column="birth_date"
    )
    siblings.refuse(
        died < born, "deaths no earlier than the birth", OUT_OF_ORDER, column="death_date"
    )
    siblings.refuse(
        died > asked, "deaths no later than the interview", OUT_OF_ORDER, column="death_date"
    )
    return born, np.nan_to_num(died, nan=np.inf)


def adult_siblings(
    frame: pd.DataFrame,
    by: By,
    weights: Weights,
    draws: Draws | None,
    orders: Mapping[str, DayOrder],
) -> Records:
    """Siblings as `tabulate` counts them: by the respondent's ``age``, and only if they reached 15."""
    columns = ["respondent_age", *LIFE, "interview_date"]
    if not all(has(frame, name) for name in columns):
        refuse_columns(frame, [columns], "tabulate", "respondent_age")
    frame = frame.reset_index([name for name in columns if name not in frame.columns])
    codes, labels = LabelColumn(frame, "sex").encode()
    frame = frame.assign(
        age=frame["respondent_age"],
        sibling_sex=standard_sexes(labels).take(codes),
        siblings_alive=frame["death_date"].isna(),
    )
    keys = [*(name for name in by_names(by) if name not in ("sex", "sibling_sex")), "sibling_sex"]
    siblings = Records(frame, "tabulate", ["age", *columns], keys, weights, draws)
    asked = siblings.dates("interview_date", order=orders.get("interview_date")).months
    born, died = lives(siblings, asked, orders)
    reached = np.minimum(died, asked) - born >= 12 * ADULT_AGES[0]
    rows = np.flatnonzero(reached | (not reached.any()))
    return siblings.relatives(frame.iloc[rows], rows).scaled(
        None if reached.any() else np.zeros(len(rows))
    )
