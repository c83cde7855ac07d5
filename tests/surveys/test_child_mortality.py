from functools import partial

import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, refused, warns
from tests.records.inputs import SURVEY, expected, model
from tests.surveys.inputs import agree, by_population

RATES = ["neonatal", "post_neonatal", "infant", "child", "under_five"]
COLUMNS = [f"{name}_mortality" for name in RATES]


@pytest.mark.outside
@pytest.mark.parametrize("file", ["zzir62.zip", "zzbr62.dta"])
@pytest.mark.parametrize("method", ["cohort", "person_time"])
def test_child_mortality_of_the_model_data(file, method):
    rows = expected("child_mortality", "method", "period", "measure").xs(method, level="method")
    for name, (point, error) in by_population(
        partial(model(file).births.demog.birth_history_mortality, method=method)
    ):
        for period in rows.loc[name].index.unique("period"):
            row = (int(period.split("-")[0]), 5)
            agree(
                point.loc[row, COLUMNS], error.loc[row, COLUMNS], rows.loc[name, period].loc[RATES]
            )


def test_impossible_histories_cost_only_their_population():
    north = (SURVEY.births["region"] == "north").idxmax()

    def spoilt(**values):
        births = SURVEY.births.copy()
        births.loc[north, list(values)] = list(values.values())
        return births

    later = pd.Period("2017-01")
    for call, message in [
        (
            spoilt(months_at_death=-1).demog.birth_history_mortality,
            "deaths no earlier than the birth",
        ),
        (
            spoilt(birth_date=later).demog.birth_history_mortality,
            "births no later than the interview",
        ),
        (
            partial(SURVEY.women.demog.birth_history_rates, spoilt(mother_id=-1)),
            "every 'mother_id' among the women",
        ),
    ]:
        with refused(f"{message}.*row {north}.*north"):
            call(by="region")
        with warns("1 of 4 populations"):
            found = call(by="region", errors="coerce", years_before=(0, 5), draws=3).iloc[:, -1]
        assert found.isna().groupby("region").mean().to_dict() == {
            "east": 0,
            "north": 1,
            "south": 0,
            "west": 0,
        }


def test_histories_join_the_fits_and_the_trend():
    options = {"years_before": (0, 7), "draws": 200, "seed": 1}
    girls = SURVEY.births.query("sex == 'female'").demog.birth_history_mortality(**options)
    sisters = (
        SURVEY.siblings.query("sex == 'female'")
        .demog.sibling_history_rates(**options)
        .demog.survival_between(15, 50)
    )
    table = dg.combine(girls, sisters).demog.fit_log_quadratic(errors="coerce")
    near(1 - table.demog.survival_between(15, 50)["survival"], sisters["q"], 1e-8)
    direct = SURVEY.births.demog.birth_history_mortality()
    near(direct["date"] + direct["years_ago"], 2015.55, 0.03)
    near(direct.demog.fit_model().demog.summary()["under_five_mortality"], 0.1, 0.025)
    ax = dg.combine(
        direct, SURVEY.women.demog.tabulate("children").demog.trussell(date=2015.6)
    ).demog.plot.trend()
    assert [len(line.get_xdata()) for line in ax.lines if line.get_gid() == "population"] == [3, 7]
    near(ax.lines[0].get_ydata(), direct["under_five_mortality"][::2], 1e-9)
    indirect = SURVEY.siblings.demog.tabulate("siblings").demog.sibling_survival()
    assert indirect.index.unique("sex").tolist() == ["female", "male"]


def test_periods_that_arrow_holds(tmp_path):
    SURVEY.births.to_parquet(tmp_path / "births")
    again = pd.read_parquet(
        tmp_path / "births", dtype_backend="pyarrow"
    ).demog.birth_history_mortality()
    near(again["q"], SURVEY.births.demog.birth_history_mortality()["q"], 1e-12)


def test_the_dead_alone_are_doubted():
    with warns("none of the relatives is alive"):
        SURVEY.births.dropna().demog.birth_history_mortality()
    with warns("none of the relatives is alive"):
        SURVEY.siblings.dropna().demog.sibling_history_rates()


def test_an_interview_in_the_future_is_doubted():
    ahead = {name: SURVEY.births[name] + 681 for name in ("birth_date", "interview_date")}
    with warns("interview in the future.*subtract 681"):
        SURVEY.births.assign(**ahead).demog.birth_history_mortality()
