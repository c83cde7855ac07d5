import numpy as np

from tests.helpers import LIFE_TABLE, base, changed, near, refused


def test_regroup_keeps_totals_and_expectancies():
    assert base().demog.regroup([0, 15, 65])["deaths"].tolist() == [55, 230, 397]
    table = base().demog.life_table()
    wide = table.demog.regroup([0, 5, 60])
    assert list(wide) == LIFE_TABLE
    near(wide[["lx", "ex"]], table.loc[[0, 5, 60], ["lx", "ex"]], 1e-9)
    with refused("5-9 at age 7"):
        base().demog.regroup([0, 7])
    with refused("at age 5"):
        changed(base(), "5-9", deaths=np.nan).demog.regroup([0, 15])
