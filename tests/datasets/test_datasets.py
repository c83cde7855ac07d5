import pytest

import pandas_demog as dg
from tests.helpers import warns
from tests.inputs import METHODS_ON_BIRTHS, METHODS_ON_CHILDREN, METHODS_ON_COUNTS, read_every_way

load = dg.datasets.load
STUDIES = {
    "santa_catarina_1970_children": METHODS_ON_CHILDREN,
    "paraguay_1972_children": ["sullivan", "brass", "bocaz"],
    "panama_1970_fertility": METHODS_ON_BIRTHS,
    "panama_1976_fertility": METHODS_ON_BIRTHS,
    "panama_1975_births": ["fertility_rates"],
    "panama_1975_deaths": [*METHODS_ON_COUNTS, "growth_balance", "preston_coale"],
}


@pytest.mark.parametrize("name", dg.datasets.available().index)
def test_datasets_are_cited_and_fresh(name):
    assert "CELADE" in dg.datasets.available().loc[name, "citation"]
    first = dg.datasets.load(name)
    first.iloc[0, -1] = -1
    assert dg.datasets.load(name).iloc[0, -1] != -1


@pytest.mark.parametrize(("name", "method"), [(n, m) for n in STUDIES for m in STUDIES[n]])
def test_the_bundled_studies(name, method):
    getattr(load(name).demog, method)()


def test_the_bundled_studies_that_need_arguments():
    load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4).demog.fit_logit(l2=0.93)
    deaths = load("paraguay_1972_female_deaths")  # whose open group is 45+
    deaths.demog.carrier(r=0.03, sex="female", open_mean_age=70)
    with warns("a cohort grew between the censuses"):  # as three did
        load("santa_catarina_censuses").demog.intercensal_survival(interval=10)
    load("santa_catarina_1970_children").demog.trussell(date="1970-09-01").demog.fit_model()


@pytest.mark.parametrize("name", ["paraguay_life_tables", "paraguay_reference_life_tables"])
def test_the_bundled_life_tables(name):
    read_every_way(load(name).set_index(["sex", "year"]))
