import io

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from tests.helpers import base, refused, stack
from tests.plots.inputs import CHAINS, TABLES, draw


@pytest.mark.parametrize("name", CHAINS)
def test_every_picture_renders_on_given_axes_with_bands_after_intervals(name):
    counts, chain = CHAINS[name]
    frame, (figure, (plain, banded)) = chain(counts), plt.subplots(2)
    before = frame.copy()
    assert draw(name, frame, ax=plain) is plain
    draw(name, chain(counts.demog.bootstrap(50, seed=1)).demog.intervals(), ax=banded)
    figure.savefig(io.BytesIO(), format="svg")
    assert plain.get_xlabel() and plain.get_ylabel()
    assert len([*banded.collections, *banded.patches]) > len([*plain.collections, *plain.patches])
    pd.testing.assert_frame_equal(frame, before)


def test_a_second_picture_on_the_same_axes_takes_the_next_colour():
    ax = TABLES.demog.plot.survival(ax=TABLES.demog.plot.survival())
    assert len({line.get_color() for line in ax.lines}) == 4


def test_keys_are_drawn_as_typed():
    table = TABLES.loc["female"].reset_index()
    frame = stack(**{"$5_a$": table, "_rest": table, r"$\nonsense{$": table})
    figure = frame.demog.plot.survival(by="district").figure
    with plt.rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg := io.StringIO(), format="svg")
    assert all(f"{key}</text>" in svg.getvalue() for key in frame["district"].unique())
    with refused("by="):
        frame.demog.plot.survival()


def test_a_band_down_to_nought_stays_under_its_curve():
    counts = base().assign(deaths=lambda f: f["deaths"].mask(f["age"] == "10-14", 1))
    bounds = counts.demog.bootstrap(200, seed=1).demog.life_table().demog.intervals()
    assert bounds.loc[("lower", 10), "mx"] == 0
    ax = bounds.demog.plot.mortality()
    outline = ax.transData.transform_path(ax.collections[0].get_paths()[0])
    assert outline.contains_points(ax.transData.transform(ax.lines[0].get_xydata()[1:-1])).all()


@pytest.mark.parametrize("name", ["pyramid", "gains"])
def test_bars_are_not_drawn_over_others(name):
    frame = CHAINS[name][1](CHAINS[name][0])
    with pytest.raises(ValueError, match="pd.concat"):
        draw(name, frame, ax=draw(name, frame))
