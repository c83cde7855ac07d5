import pytest

from pandas_demog.plots.words import Words
from tests.plots.inputs import PLOTS, TABLES, draw, legend, result


def wording(ax):
    return {ax.get_xlabel(), ax.get_ylabel(), *(legend(ax) if ax.get_legend() else [])}


@pytest.mark.parametrize("name", PLOTS)
def test_no_english_is_left_in_spanish(name):
    english, spanish = (wording(draw(name, result(name), language=one)) for one in ("en", "es"))
    assert not english & spanish


def test_only_the_librarys_own_labels_are_translated():
    assert legend(TABLES.demog.plot.survival(language="es")) == ["Mujeres", "Hombres"]
    assert Words("es").label("family", "north") == "Norte"
    assert Words("es").label("region", "north") == "north"
