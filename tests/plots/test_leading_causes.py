import pandas as pd
import pytest

from tests.helpers import near, refused
from tests.plots.inputs import CAUSES, legend, regions


def heights(ax):
    return [[bar.get_height() for bar in layer] for layer in ax.containers]


def test_shares_are_stacked_with_the_rest_together_and_unknown_ages_last():
    ax = CAUSES.demog.plot.leading_causes(causes=2)
    assert legend(ax) == ["Neoplasms", "External causes", "All other causes"]
    assert [one.get_text() for one in ax.get_xticklabels()] == ["0-14", "15-44", "45+", "Unknown"]
    near(heights(ax), [[0, 0, 0.3, 0], [0.75, 0, 0.05, 1], [0.25, 0, 0.65, 0]], 1e-12)
    near([bar.get_y() for bar in ax.containers[-1]], [0.75, 0, 0.35, 1], 1e-12)


def test_a_total_is_not_a_cause():
    total = CAUSES.groupby("age", as_index=False)["deaths"].sum().assign(cause="all")
    ax = pd.concat([CAUSES, total]).demog.plot.leading_causes(causes=["skin"])
    near(heights(ax), [[0, 0, 0.05, 0], [1, 0, 0.95, 1]], 1e-12)


def test_a_panel_that_lacks_a_cause_keeps_the_colours():
    frame = pd.concat({"a": CAUSES, "b": CAUSES.query("cause == 'external'")}, names=["area"])
    axes = frame.demog.plot.leading_causes(causes=2, panels="area")
    near(heights(axes[1]), [[0, 0, 0, 0], [1, 0, 1, 1], [0, 0, 0, 0]], 1e-12)
    assert len({ax.containers[1][0].get_facecolor() for ax in axes}) == 1


def test_what_cannot_be_drawn_is_refused():
    with refused("panels="):
        regions("leading_causes", 2).demog.plot.leading_causes()
    with refused("group_causes"):
        CAUSES.rename(columns={"cause": "code"}).demog.plot.leading_causes()
    with refused("no cause 'heart'"):
        CAUSES.demog.plot.leading_causes(causes=["heart"])
    with pytest.raises(ValueError, match="from 1 to 7"):
        CAUSES.demog.plot.leading_causes(causes=8)
