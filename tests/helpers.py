"""What the tests share: published figures, a plain table, and comparisons."""

import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg

SHARED = Path(__file__).parents[2] / "shared"
LIFE_TABLE = ["width", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]


def published(name, **options):
    return pd.read_csv(Path(__file__).parent / "published" / f"{name}.csv", comment="#", **options)


def outside(name, **options):
    return pd.read_csv(SHARED / f"{name}.csv", **options)


def base():
    """Invented females: 682 deaths among 108,800."""
    people = [20, 80, 100, 100, 95, 90, 85, 80, 75, 70, 65, 60, 50, 40, 30, 22, 14, 12]
    return pd.DataFrame(
        {
            "age": ["0", "1-4", *(f"{x}-{x + 4}" for x in range(5, 80, 5)), "80+"],
            "deaths": [40, 8, 4, 3, 6, 8, 9, 11, 14, 19, 26, 36, 45, 56, 66, 79, 84, 168],
            "population": np.multiply(people, 100),
        }
    )


def changed(frame, age, **values):
    """A copy with new values in the row of one age."""
    frame = frame.copy()
    for name, value in values.items():
        frame[name] = frame[name].astype(object if isinstance(value, str) else float)
        frame.loc[frame["age"] == age, name] = value
    return frame


def stack(name="district", **frames):
    return pd.concat([frame.assign(**{name: key}) for key, frame in frames.items()])


def near(found, expected, tolerance=0.0, relative=0.0):
    found, expected = np.asarray(found, float), np.asarray(expected, float)
    assert found.size and not np.isnan(found).all()
    np.testing.assert_allclose(found, expected, rtol=relative, atol=tolerance)


def refused(pattern):
    return pytest.raises(dg.TabulationError, match=pattern)


def warns(pattern):
    return pytest.warns(dg.DemographyWarning, match=pattern)


@contextmanager
def quiet():
    """Ignore our own warnings only; NumPy's and pandas' still fail the test."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.DemographyWarning)
        yield
