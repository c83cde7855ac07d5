import inspect

import pandas as pd
import pytest

from tests.helpers import refused
from tests.plots.inputs import PLOTS, TABLES, draw, result


@pytest.mark.parametrize("name", PLOTS)
def test_every_plot_declares_and_documents_the_shared_arguments(name):
    method = getattr(TABLES.demog.plot, name)
    assert list(inspect.signature(method).parameters)[-4:] == ["by", "ax", "panels", "language"]
    assert "panels : str" in method.__doc__


def test_panels_may_be_a_column_with_ordered_or_missing_labels():
    def titles(labels):
        frame = TABLES.reset_index("sex")
        frame["area"] = frame.pop("sex").astype(str).map(labels[0]).astype(labels[1])
        return [ax.get_title() for ax in frame.demog.plot.survival(panels="area")]

    ordered = pd.CategoricalDtype(["urban", "rural"], ordered=True)
    assert titles(({"female": "rural", "male": "urban"}, ordered)) == ["urban", "rural"]
    assert titles(({"female": "rural"}, object)) == ["rural", "(missing)"]


def test_bad_arguments_are_refused():
    plot = TABLES.demog.plot
    with refused("no key 'region'"):
        plot.survival(panels="region")
    with refused("at most 36 panels"):
        pd.concat(dict.fromkeys(range(37), TABLES), names=["n"]).demog.plot.survival(panels="n")
    with pytest.raises(TypeError, match="one key"):
        plot.survival(panels=["sex"])
    with pytest.raises(TypeError, match=r"survival\(\) got an unexpected .* 'panel'"):
        plot.survival(panel="sex")
    with pytest.raises(ValueError, match="language"):
        plot.survival(language="fr")
    with pytest.raises(ValueError, match="across 'sex'"):
        draw("pyramid", result("pyramid"), panels="sex")
