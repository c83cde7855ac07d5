import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.testing import assert_life_table
from tests.helpers import near


@given(st.floats(30, 78), st.sampled_from(["kannisto", "gompertz", "makeham"]), st.booleans())
def test_an_extended_table_keeps_its_younger_ages(e0, law, keep):
    table = dg.model_life_table("west", "female", e0=e0)
    longer = table.demog.extend(100, fit_ages=(45, 65), law=law, keep_ex=keep)
    assert_life_table(longer)
    kept = ["lx", "mx", *["ex"] * keep]
    near(longer.loc[:65, kept], table.loc[:65, kept], relative=1e-8)


def test_makehams_law_replaces_exaggerated_ages():
    age = np.arange(40, 91)
    mx = 0.004 + 3e-5 * np.exp(0.1 * (age + 0.5))
    table = pd.DataFrame({"age": age, "mx": np.where(age < 75, mx, 0.12)}).demog.life_table()
    near(
        table.demog.extend(fit_ages=(40, 74), law="makeham").loc[:89, "mx"], mx[:-1], relative=0.003
    )


@pytest.mark.parametrize("law", ["kannisto", "gompertz"])
def test_extend_recovers_the_law(law):
    age = np.arange(50, 131)
    rising = np.exp(-10 + 0.1 * (age + 0.5))
    mx = rising / (1 + rising) if law == "kannisto" else rising
    truth = pd.DataFrame({"age": age, "mx": mx}).demog.life_table(ax="constant")
    cut = truth.demog.regroup(range(50, 86))
    for keep_ex in (True, False):
        near(cut.demog.extend(100, law=law, keep_ex=keep_ex)["ex"], truth.loc[:100, "ex"], 0.01)
    near(cut.demog.extend(100, law=law).loc[:85, "ex"], cut["ex"], 1e-7)
