import pandas as pd
import pytest

import pandas_demog as dg
from tests.adult.inputs import example
from tests.helpers import near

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
