import matplotlib.pyplot as plt
import pytest

from tests.plots.inputs import TABLES, regions


def test_the_last_panel_of_each_column_and_the_first_of_each_row_have_headings():
    axes = regions("survival").demog.plot.survival(panels="region")
    assert [bool(ax.get_xlabel()) for ax in axes] == [False, False, True, True, True]
    assert [bool(ax.get_ylabel()) for ax in axes] == [True, False, False, True, False]


def test_given_axes_are_filled_in_order_and_shared():
    _, grid = plt.subplots(2, 2)
    female, male = TABLES.demog.plot.mortality(panels="sex", ax=grid)
    assert [female, male] == list(grid[0])
    assert female.get_ylim() == male.get_ylim()


def test_axes_that_do_not_suit_the_panels_are_refused():
    _, axes = plt.subplots(2)
    with pytest.raises(ValueError, match="each of 2 panels"):
        TABLES.demog.plot.survival(panels="sex", ax=axes[0])
    with pytest.raises(TypeError, match="one Matplotlib Axes"):
        TABLES.demog.plot.survival(ax=axes)
    with pytest.raises(TypeError, match="list or array"):
        TABLES.demog.plot.survival(panels="sex", ax=["a", "b"])
