import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, refused


@pytest.mark.parametrize("method", ["life_table", "crude_rates", "standardize"])
def test_completeness_undoes_missed_deaths(method):
    share = np.linspace(0.4, 0.9, 18)
    missed = base().assign(deaths=base()["deaths"] * share, share=share)
    near(
        getattr(missed.demog, method)(completeness="share"),
        getattr(base().demog, method)(),
        relative=1e-12,
    )
    with refused("corrected already.*pass a Series"):
        getattr(missed.assign(completeness=share).demog, method)(completeness="completeness")
    with refused("0.8, not 80"):
        getattr(missed.demog, method)(completeness=80)


def test_completeness_of_births():
    births = pd.DataFrame({"age": range(15, 50, 5), "births": 80, "women": 1000})
    near(births.demog.fertility_rates(completeness=0.8)["tfr"], 3.5, 1e-12)
