import pandas as pd
import pytest

import pandas_demog as dg
from tests.adult.inputs import example
from tests.helpers import near, refused, stack, warns

load = dg.datasets.load


def test_timaeus_and_nunns_table_5():
    """Masaka, 1992. The mean age is inferred from their results."""
    adjusted = pd.DataFrame({"age": [5, 10], "proportion_alive": [0.9027, 0.8695]})
    found = adjusted.demog.orphanhood(
        mean_age=26.4, method="timaeus_nunn", hiv_prevalence=0, least_prevalence=0
    )
    near(found["survival"], [0.8431, 0.8497], 1e-4)


@pytest.mark.outside
def test_kenya():
    rows = example("kenya_1999_timaeus_nunn")
    found = rows.demog.orphanhood(
        mean_age=26.7505, method="timaeus_nunn", hiv_prevalence="antenatal_prevalence"
    )
    near(found[["adjusted_proportion", "survival"]], rows[["adjusted", "survival_from_25"]], 1e-5)


def test_rows_corrected_for_hiv_are_trusted():
    mothers = load("paraguay_1972_orphanhood")
    found = mothers.demog.orphanhood(
        mean_age=27, method="timaeus_nunn", hiv_prevalence=[0.2] + [0] * 11
    )
    assert found.loc[[5, 10, 15], "trusted"].tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"hiv": [0, None, 0.12]}, "nan at the date 2000.*Fill it in"),
        ({"art": [0, 0, 40]}, "'art' between 0 and 1"),
        ({"date": [1960, 2012, 2012]}, "each once"),
        ({"date": None}, "each once"),
    ],
)
def test_a_bad_series_fails_its_own_population_only(bad, message):
    one = pd.DataFrame({"age": [0, 5, 10, 15], "proportion_alive_1": [0.99, 0.97, 0.94, 0.9]})
    one["proportion_alive_2"] = one["proportion_alive_1"] ** 0.9
    hiv = pd.DataFrame({"date": [1960, 2000, 2012], "hiv": [0, 0.1, 0.12], "art": 0, "pmtct": 0})
    options = {"interval": 10, "mean_age": 27, "date": 2011}
    alone = one.demog.intercensal_orphanhood(hiv=hiv, **options)
    options |= {"hiv": stack(a=hiv, b=hiv.assign(**bad).astype(float)), "by": "district"}
    with refused(message):
        stack(a=one, b=one).demog.intercensal_orphanhood(**options)
    with warns("missing results for 1 of 2"):
        found = stack(a=one, b=one).demog.intercensal_orphanhood(**options, errors="coerce")
    near(found.loc["a", "survival"], alone["survival"], 1e-12)
    assert found.loc["b", "survival"].isna().all()
