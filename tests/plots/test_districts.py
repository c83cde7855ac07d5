import pandas_demog as dg
from tests.helpers import near, quiet, refused


def test_smoothed_rates_and_their_ranking():
    with quiet():
        draws = dg.testing.simulate_districts(12, seed=1).demog.smooth_rates(draws=100, seed=1)
        e0 = draws.demog.life_table().demog.summary().demog.intervals()
    rates = draws.loc[[3]].demog.intervals()
    ax = rates.demog.plot.smoothed()
    median = rates.xs("median", level="bound")
    near(ax.lines[0].get_ydata(), median["mx"])
    near(ax.lines[1].get_ydata(), median.query("observed_mx > 0")["observed_mx"])
    assert len(ax.collections) == 1
    ax, ranked = e0.demog.plot.ranking("e0"), e0["e0"].unstack().sort_values("median")
    near(ax.lines[0].get_xdata(), ranked["median"])
    near(
        [segment[:, 0] for segment in ax.collections[0].get_segments()], ranked[["lower", "upper"]]
    )
    assert [label.get_text() for label in ax.get_yticklabels()] == list(map(str, ranked.index))
    with refused("one 'mx' for each population"):
        rates.demog.plot.ranking("mx")
