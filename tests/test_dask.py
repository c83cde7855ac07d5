"""Any chain on a Dask frame."""

from functools import partial

import dask.dataframe as dd
import pandas as pd
import pytest
from distributed import Client
from pandas.testing import assert_frame_equal

import pandas_demog as dg
import pandas_demog.dask  # noqa: F401
from tests.helpers import refused, warns

COUNTS = pd.concat(
    dg.testing.simulate_districts(6, 50_000, sex=sex, seed=1) for sex in ("female", "male")
).reset_index()
SPREAD = dd.from_pandas(COUNTS.sample(frac=1, random_state=1).reset_index(drop=True), npartitions=9)


def e0(counts):
    return counts.demog.life_table(by=["district", "sex"]).demog.summary()


def smoothed(counts):
    return counts.demog.smooth_rates(by=["district", "sex"])


def same(found, expected):
    assert_frame_equal(found, expected, check_index_type=False, check_dtype=False)


def test_a_chain_gives_what_it_gives_in_pandas():
    same(SPREAD.demog.map_populations(e0, "district"), e0(COUNTS))
    lazy = SPREAD.demog.map_populations(e0, ["district", "sex"], lazy=True)
    assert isinstance(lazy, dd.DataFrame)
    same(lazy.compute().set_index(["district", "sex"]).sort_index(), e0(COUNTS))


def test_a_pool_is_never_split():
    same(SPREAD.demog.map_populations(smoothed, "sex"), smoothed(COUNTS))
    with refused("borrows across .'district'"):
        SPREAD.demog.map_populations(smoothed, "district")


@pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)
def test_a_cluster_brings_back_results_warnings_and_errors():
    def chain(counts, **options):
        return counts.demog.life_table(by=["district", "sex"], **options).demog.summary()

    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"):
        same(SPREAD.demog.map_populations(chain, "district"), e0(COUNTS))
        with warns("implausibly high") as caught:
            SPREAD.demog.map_populations(partial(chain, closure=90), "district")
        assert len(caught[0].message.problems) == 12
        with refused("'deaths' of 0 or more"):
            SPREAD.assign(deaths=-1).demog.map_populations(chain, "district")


def in_parts(frame, parts):
    return dd.from_pandas(frame, npartitions=parts).demog


@pytest.mark.parametrize("parts", [1, 2, 4])
class TestPartitionsDoNotMatter:
    def test_the_factor_of_a_selected_group(self, parts):
        women = pd.DataFrame(
            {"age": [17] * 4, "all_women_factor": 2.0, "all_women_factor_residence": 3.0}
        )
        for residence, count in (("urban", 12), (["urban", "urban", "rural", "rural"], 8)):
            found = in_parts(women.assign(residence=residence), parts).tabulate("population")
            assert found["population"].sum() == count

    def test_day_and_month(self, parts):
        people = pd.DataFrame({"entry_date": ["13/01/2000"] + ["01/07/2000"] * 3, "id": range(4)})
        people = people.assign(birth_date=1950.0, exit_date=2001.0)
        years = in_parts(people, parts).person_years()["person_years"].sum()
        assert years == pytest.approx((353 + 3 * 184) / 365)
        people.loc[3, "entry_date"] = "01/13/2000"
        with refused("one reading"):
            in_parts(people, parts).person_years()

    def test_frequencies(self, parts):
        for ages, effect in (([*range(20)], 1), ([*range(10)] * 2, 700)):
            found = in_parts(pd.DataFrame({"age": ages, "n": 700}), parts).tabulate(
                "deaths", weights="n"
            )
            assert found["weight_effect"].iloc[0] == effect

    def test_who_the_women_are(self, parts):
        people = pd.DataFrame({"age": 22, "sex": [*"FFMM"], "births": [1, 0, 0, 0]})
        assert in_parts(people, parts).tabulate("fertility")["women"].tolist() == [2]
