import pickle

from tests.helpers import near
from tests.plots.inputs import TABLES, result


def labels(ax, places):
    ax.set_yticks(places)
    ax.figure.draw_without_rendering()
    return [text.get_text() for text in ax.get_yticklabels()]


def test_the_ticks_are_scaled_and_the_data_are_not():
    ax = result("fertility").demog.plot.fertility()
    near(ax.lines[0].get_ydata(), result("fertility")["asfr"])
    assert "per 1,000" in ax.get_ylabel()
    assert labels(ax, [0.1, 0.25]) == ["100", "250"]


def test_numbers_are_written_in_the_language():
    assert labels(TABLES.demog.plot.survival(), [0, 50_000]) == ["0", "50,000"]
    assert labels(TABLES.demog.plot.survival(language="es"), [50_000]) == ["50\xa0000"]
    assert labels(TABLES.demog.plot.mortality(language="es"), [0.0001, 0.01]) == ["0,1", "10"]


def test_the_scale_outlasts_a_change_of_axis_and_pickling():
    ax = TABLES.demog.plot.mortality()
    ax.set_yscale("linear")
    assert labels(pickle.loads(pickle.dumps(ax)), [0.1, 0.2]) == ["100", "200"]
