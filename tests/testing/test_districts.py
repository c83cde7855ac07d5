import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import near


def test_districts_have_the_sizes_asked_for_and_die_at_their_true_rates():
    sizes = [1e6, 2e6, 3e6]
    districts = dg.testing.simulate_districts(3, sizes, seed=1)
    totals = (
        districts.eval("expected = true_mx * population").groupby("district").sum(numeric_only=True)
    )
    near(totals["population"], sizes)
    near((totals["deaths"] - totals["expected"]) / np.sqrt(totals["expected"]), 0, 4)


def test_a_size_is_needed_for_all_districts_or_for_each():
    with pytest.raises(ValueError, match="for all or for each"):
        dg.testing.simulate_districts(3, [1000, 2000])
