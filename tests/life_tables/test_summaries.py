from tests.helpers import base, near


def test_summary_reads_the_table():
    table = base().demog.life_table()
    lx, ex = table["lx"], table["ex"]
    expected = [ex[0], ex[5], ex[60], 1 - lx[1] / 1e5, 1 - lx[5] / 1e5, 1 - lx[60] / lx[15]]
    near(table.demog.summary().iloc[0], expected, 1e-12)
