import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from tests.plots.inputs import MOST, PLOTS, TABLES, draw, legend, regions


def assert_clear(figure):
    """Each legend is whole on the page, and off every Axes and its headings."""
    figure.draw_without_rendering()
    legends = [*figure.legends, *filter(None, (ax.get_legend() for ax in figure.axes))]
    page = figure.bbox.padded(1)
    for box in (one.get_window_extent() for one in legends):
        assert page.contains(*box.min) and page.contains(*box.max)
        for ax in figure.axes:
            taken = [ax.bbox.padded(-1), ax.xaxis.get_tightbbox(), ax.yaxis.get_tightbbox()]
            assert not any(box.overlaps(part) for part in taken if part)
    return legends


@pytest.mark.parametrize("name", PLOTS)
@pytest.mark.parametrize("given", [False, True])
def test_no_legend_covers_data(name, given):
    ax = plt.subplots()[1] if given else None
    ax = draw(name, regions(name, MOST.get(name, 5)), ax=ax, language="es")
    assert len(assert_clear(ax.figure)) == (name != "ranking")


@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
def test_a_legend_keeps_off_the_callers_other_axes(layout):
    figure, axes = plt.subplots(2, 2, figsize=(11, 8), layout=layout)
    for ax, name in zip(axes.flat, ["trend", "pf_ratio", "logit", "fertility"], strict=True):
        draw(name, regions(name), ax=ax)
    assert len(assert_clear(figure)) == 4


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_panels_on_given_axes_have_one_legend(layout):
    figure, axes = plt.subplots(1, 2, figsize=(10, 4), layout=layout)
    draw("pf_ratio", regions("pf_ratio", 2), ax=axes, panels="region")
    assert len(assert_clear(figure)) == 1


def test_the_legend_of_panels_names_each_line_once():
    frame = pd.concat({"a": TABLES.loc[["male"]], "b": TABLES}, names=["region"])
    (only,) = assert_clear(frame.demog.plot.survival(panels="region")[0].figure)
    assert sorted(text.get_text() for text in only.get_texts()) == ["Females", "Males"]


@pytest.mark.parametrize("by_hand", [False, True])
def test_axes_make_room_only_once(by_hand):
    figure = plt.figure()
    ax = figure.add_axes((0.15, 0.12, 0.8, 0.8)) if by_hand else figure.add_subplot()
    first = TABLES.demog.plot.survival(ax=ax).get_position().size
    TABLES.demog.plot.survival(ax=ax)
    assert_clear(figure)
    assert len(legend(ax)) == 4
    assert np.allclose(ax.get_position().size, first, atol=0.05)
