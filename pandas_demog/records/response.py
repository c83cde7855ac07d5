"""How many people did not answer each question."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pandas_demog.core.keys import has, key_names
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors, Weights
from pandas_demog.records import respondents
from pandas_demog.records.ages import read_ages
from pandas_demog.records.answers import ANSWERS, AnswerReader, NotStated, is_whole
from pandas_demog.records.margins import Total, check_total, with_totals
from pandas_demog.records.tally import Records, Tally
from pandas_demog.records.totals import Totals

_OF_MOTHERS = ("children_surviving", "children_dead", "births")


@dataclass
class Response:
    """As `Tabulation`, with a row for each question in place of each age."""

    questions: list[str]
    weights: Weights
    reader: AnswerReader
    by: By
    total: Total
    selects_women: bool
    sexes: dict[object, str] | None = None

    @classmethod
    def of(
        cls, frame: pd.DataFrame, weights: Weights, not_stated: NotStated, by: By, total: Total
    ) -> "Response":
        keys = key_names(frame, by, ["age"], "tabulate")
        check_total(total, keys)
        asked = [name for name in ("sex", *ANSWERS) if name in frame.columns and name not in keys]
        reader = AnswerReader("age", not_stated, lenient=False)
        plan = cls(["age", *asked], weights, reader, by, total, has(frame, "sex"))
        if plan.selects_women:
            plan.read_sexes(respondents.labels_of_sex(frame))
        return plan

    @property
    def columns(self) -> list[str]:
        return self.questions

    def read_sexes(self, labels: Iterable[object]) -> None:
        self.sexes = respondents.sexes_by_label(labels, needed=None)

    def tally(self, frame: pd.DataFrame) -> Tally | None:
        if not len(frame):
            return None
        records = Records(frame, "tabulate", self.questions, self.by, self.weights)
        ages = None if is_whole(records.frame["age"]) else read_ages(records.frame["age"])
        age, ageless = self.reader.numbers(records, "age", OLDEST, ages and ages[::2])
        everyone = np.ones(len(frame), bool)
        female = respondents.of_sex(frame, self.sexes, "female") if self.sexes else everyone
        women, childless = female & (age >= 15) & (age < 50), ~everyone
        sums = []
        for name in self.questions:
            if name in ANSWERS:
                values, missing = self.reader.answer(records, name)
            else:
                missing = ageless if name == "age" else self._sexless(frame, female)
            if name == "children_born":
                childless = (values == 0) & ~missing
            elif name in _OF_MOTHERS:
                missing = missing & ~childless
            asked = women if name in ("children_born", *_OF_MOTHERS) else everyone
            answers = records.count(np.where(asked, missing, 2), 2)
            sums.append(np.column_stack([answers, records.by_population(asked)]))
        return records.tally({"answers": np.stack(sums, axis=1)}, sampled=False)

    def _sexless(self, frame: pd.DataFrame, female: Bools) -> Bools:
        if not self.sexes:
            return frame["sex"].isna().to_numpy()
        return ~female & ~respondents.of_sex(frame, self.sexes, "male")

    def finish(self, tally: Tally | None, errors: Errors) -> pd.DataFrame:
        totals = Totals(with_totals(tally, self.total, errors), "tabulate", errors)
        if self.selects_women and not self.sexes:
            totals.record(respondents.NO_WOMEN, True)
        stated, missing, records = np.moveaxis(totals.sums["answers"], 2, 0)[..., None]
        share = missing / np.where(stated + missing > 0, stated + missing, np.nan)
        questions = pd.CategoricalIndex(self.questions, self.questions, name="question")
        columns = {"records": records, "share_not_stated": share}
        return totals.frame(ResultRows(columns, None, questions))
