import numpy as np

from tests.helpers import near, warns
from tests.inputs import call, each, simulated


@each("sullivan", "brass", "bocaz")
def test_a_date_borrows_trussells_equation(name):
    """Manual X, table 48, West: the mothers aged 20-24, 25-29 and 30-34."""
    counts = simulated("children")
    P1, P2, P3 = counts.eval("children_born / women").iloc[:3]
    lines = [[1.3062, 5.5677, 0.2962], [1.5305, 2.5528, 4.8962], [1.9991, -2.4261, 10.4282]]
    lag = np.dot(lines, [1, P1 / P2, P2 / P3])
    near(call(name, counts, date=2000).loc[20:30, "date"], 2000 - lag, 1e-9)
    with warns("cannot be dated without the parity of mothers aged 15-19.*leave date= out"):
        assert call(name, counts.loc[20:], date=2000)["date"].isna().all()
    call(name, counts.loc[20:])
    assert "borrows" in getattr(counts.demog, name).__doc__
