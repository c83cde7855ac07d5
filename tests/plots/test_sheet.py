import io

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from tests.plots.inputs import PLOTS, REGIONS, TABLES, draw, regions
from tests.plots.test_legends import assert_clear


@pytest.mark.parametrize("name", PLOTS)
def test_every_plot_draws_a_panel_for_each_region(name):
    axes = draw(name, regions(name), panels="region", language="es")
    figure = axes[0].figure
    assert list(axes) == figure.axes and axes.shape == (5,)
    assert all(ax.has_data() for ax in axes)
    assert len({ax.get_xlim() for ax in axes}) == len({ax.get_ylim() for ax in axes}) == 1
    assert_clear(figure)
    with plt.rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg := io.StringIO(), format="svg")
    places = [svg.getvalue().index(f"{region}</text>") for region in REGIONS]
    assert places == sorted(places)


def test_each_panel_holds_its_own_data_in_the_same_colours():
    frame = pd.concat({"a": TABLES.loc[["male"]], "b": TABLES}, names=["region"])
    first, second = frame.demog.plot.survival(panels="region")
    (alone,), (female, male) = first.lines, second.lines
    assert alone.get_color() == male.get_color() != female.get_color()
    assert list(alone.get_ydata()) == list(TABLES.loc["male", "lx"])


def test_a_panels_figures_are_written_under_its_title():
    for ax in draw("growth_balance", regions("growth_balance", 2), panels="region"):
        assert "completeness 68%" in [text.get_text() for text in ax.texts]
