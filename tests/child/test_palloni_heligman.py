import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, outside

CHILDREN = dg.datasets.load("santa_catarina_1970_children")


@pytest.mark.outside
def test_mortpak_sample():
    sample = outside("worked/manuals-child-fertility/mortpak_qfive_sample")
    parity = sample["mean_parity"]
    reports = sample.assign(parity=parity, proportion_dead=1 - sample["mean_surviving"] / parity)
    found = reports.demog.palloni_heligman(family="latin_american", mean_age=26, date="1974-01-15")
    near(found["date"], sample["date"], 0.05)
    near(found.loc[15, "q"], sample["q1"][0], 1e-6)
    near(found.demog.model_level()["infant_mortality"], sample["q1"], 1e-3)


def test_palloni_heligman_is_near_trussell():
    found = CHILDREN.demog.palloni_heligman(family="general", mean_age=28)
    near(found.loc[20:35, "q"], CHILDREN.demog.trussell().loc[20:35, "q"], relative=0.05)


def test_palloni_heligman_follows_its_regressions():
    """The Latin American lines for mothers aged 25-29, as in Moultrie and others (2013)."""
    reports = pd.DataFrame(
        {"age": [15, 20, 25], "parity": [0.25, 1.25, 2.5], "proportion_dead": 0.1}
    )
    found = reports.demog.palloni_heligman(family="latin_american", mean_age=27).loc[25]
    near(found["k"], 1.0877 + 0.0197 * 0.2 - 0.2986 * 0.5 + 0.0024 * 27, 1e-12)
    near(found["years_ago"], 1.8296 + 2.9020 * 0.2 + 3.4707 * 0.5, 1e-12)
