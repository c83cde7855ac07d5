import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import base, changed, refused, stack, warns


def test_coerce_leaves_the_others_untouched():
    frame = stack(a=base(), b=changed(base(), "5-9", deaths=-1), c=base().drop(3))
    with warns("2 of 3 populations: district='b'; district='c'") as caught:
        table = frame.demog.life_table(by="district", errors="coerce")
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert_frame_equal(table.loc["a"], base().demog.life_table())
    with warns("2 of 3"):
        e0 = table.demog.summary(errors="coerce")["e0"]
    assert np.isnan(e0).tolist() == [False, True, True]


def test_a_population_that_failed_earlier_is_reported_as_that():
    with warns("1 of 2 populations"):
        tables = stack(a=base(), b=base().assign(deaths=-1)).demog.life_table(
            by="district", errors="coerce"
        )
    with pytest.warns(dg.errors.MissingResultsWarning, match="1 of 2 populations: district='b'"):
        assert tables.demog.summary()["e0"].isna().tolist() == [False, True]
    with refused("district='b'.*If an earlier step failed there"):
        tables.demog.validate()
    with refused("district='b'.*If an earlier step failed there") as caught:
        tables.loc[["b"]].demog.summary()
    assert "Fill it in" not in str(caught.value)
