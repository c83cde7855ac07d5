"""The glossary is complete and well formed, and its ranges hold on sound results."""

import re
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.core.glossary import UNITS, GlossaryEntry, entries, glossary
from pandas_demog.models.catalogue import FAMILIES
from pandas_demog.schemas.base import columns_of
from tests.helpers import base, quiet
from tests.interface import results

SCHEMAS = [getattr(dg.schemas, name) for name in dg.schemas.__all__]
USERS_KEYS = {"place", "district", None}
#: Counts that methods return, and that no schema reads.
RESULT_COUNTS = {"adjusted_deaths", "childless", "expected_deaths", "not_stated", "records"}
#: Names that the source puts together, each with the start of the text that does it.
COMPOSED = {
    r"law_[a-h]": 'f"law_{',
    r"weight_[0-4]": 'f"weight_{',
    r"observed_(asfr|parity|proportion_dead)": 'f"observed_{',
    r"all_women_factor_(residence|region|education|wealth)": 'f"all_women_factor_{',
}


@pytest.fixture(scope="module")
def frames():
    """One result of every method, less the data sets and the simulated census."""
    with quiet():
        found = results()
    others = ("load ", "census ", "available", "simulate_", "check_invariants")
    found = {name: frame for name, frame in found.items() if not name.startswith(others)}
    found["cause_shares"] = found["cause_shares"][["width"]]  # the others are the user's causes
    return found


def outside_range(frame):
    """The least and greatest value of each column that leaves its range."""
    found = {}
    for name in frame.columns:
        entry = entries()[name]
        if entry.low is not None:
            values = frame[name].astype(float).round(9)
            if ((values < entry.low) | (values > entry.high)).any():
                found[name] = (values.min(), values.max())
    return found


def test_every_field_of_a_schema_is_listed():
    fields = {name for schema in SCHEMAS for name in schema.to_schema().columns}
    assert not fields - entries().keys()


def test_every_column_and_index_level_of_a_result_is_listed(frames):
    names = {name for frame in frames.values() for name in [*frame.index.names, *frame.columns]}
    assert not names - USERS_KEYS - entries().keys()


def test_no_row_is_unused():
    paths = Path(dg.__file__).parent.rglob("*.py")
    source = "\n".join(path.read_text("utf-8") for path in paths if path.name != "glossary.py")
    used = set(re.findall(r"[\"`](\w+)[\"`]", source))
    used |= {name for schema in SCHEMAS for name in schema.to_schema().columns}
    composed = "|".join(pattern for pattern, text in COMPOSED.items() if text in source)
    assert not [name for name in entries().keys() - used if not re.fullmatch(composed, name)]


def test_the_file_has_the_fields_of_an_entry_and_each_column_once():
    text = files("pandas_demog.core").joinpath("glossary.csv").read_text("utf-8")
    header, *rows = (line for line in text.splitlines() if not line.startswith("#"))
    assert tuple(header.split(",")) == GlossaryEntry._fields
    assert len(rows) == len(entries())


def test_texts_are_well_formed():
    for entry in entries().values():
        for heading in (entry.heading, entry.heading_es):
            assert heading and not re.search(r"%|(per|por) (1|mil|cien)|\.$", heading), entry
        for meaning in (entry.meaning, entry.meaning_es):
            assert meaning[0].isupper() and meaning.endswith(".") and ". " not in meaning, entry


def test_figures_are_well_formed():
    for entry in entries().values():
        assert entry.scale in (1, 100, 1000, 100_000), entry
        assert (entry.decimals is None) == (entry.unit in ("label", "flag", "date")), entry
        assert (entry.low is None) == (entry.high is None), entry
        assert entry.low is None or entry.low < entry.high, entry
        if entry.decimals is None or entry.scope == "count":
            assert entry.scale == 1 and entry.low is None, entry
    assert {entry.unit for entry in entries().values()} == UNITS.keys()
    assert {entry.scope for entry in entries().values()} == {"count", "population", "row", "varies"}


def test_a_column_whose_meaning_varies_says_so_and_has_no_range():
    assert {entries()[name].scope for name in ("k", "ratio", "alpha")} == {"varies"}
    for entry in entries().values():
        varies = entry.scope == "varies"
        assert ("differs by method" in entry.meaning) == varies, entry
        assert ("depende del método" in entry.meaning_es) == varies, entry
        assert entry.low is None or not varies, entry


def test_counts_agree_with_the_schemas():
    counts = {name for name, entry in entries().items() if entry.scope == "count"}
    fields = [item for schema in SCHEMAS for item in columns_of(schema).items()]
    assert not [name for name, limits in fields if limits.count != (name in counts)]
    assert counts - dict(fields).keys() == RESULT_COUNTS


def test_ranges_hold_on_the_result_of_every_method(frames):
    assert not {name: found for name, frame in frames.items() if (found := outside_range(frame))}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("ages", ["abridged", "single"])
def test_ranges_hold_on_model_tables_of_every_level(family, ages):
    with quiet():  # a family has no table for a life expectancy beyond its own range
        tables = dg.model_life_table(
            family, ["female", "male"], e0=np.arange(20, 93), ages=ages, errors="coerce"
        )
    tables = tables[tables["lx"].notna()]
    for frame in (tables, tables.demog.summary(), tables.demog.lifespan_inequality()):
        assert not outside_range(frame)


def test_ranges_hold_without_the_largest_cause_of_death():
    table = dg.model_life_table(sex="female", level=25).demog.extend(100).demog.eliminate_cause(0.6)
    assert not outside_range(table) | outside_range(table.demog.summary())


def test_ranges_hold_for_one_rare_cause():
    rare = base().assign(deaths=[0] * 17 + [1])
    assert not outside_range(rare.demog.standardize()) | outside_range(rare.demog.crude_rates())


def test_ranges_hold_in_small_districts():
    people = base().assign(population=base()["population"] / 20)
    districts = pd.concat(dict.fromkeys(range(200), people), names=["district", "row"])
    districts = districts.droplevel("row")
    districts["deaths"] = np.random.default_rng(1).poisson(districts["deaths"] / 20)
    with quiet():
        tables = districts.demog.life_table(errors="coerce")
    tables = tables[tables["lx"].notna()]
    for frame in (tables, tables.demog.summary(), districts.demog.crude_rates()):
        assert not outside_range(frame)


@pytest.mark.parametrize(
    ("name", "slip"),
    [("tfr", 0.04), ("tfr", 25), ("death_rate", 8), ("completeness", 80), ("r", 2.7), ("e0", 0.7)],
)
def test_ranges_catch_slips_of_units(name, slip):
    assert outside_range(pd.DataFrame({name: [slip]}))


def test_the_frame_in_both_languages():
    english, spanish = glossary(), glossary("es")
    texts, figures = ["heading", "meaning", "unit"], ["scale", "decimals", "low", "high", "scope"]
    assert english.index.name == "column" and set(english.index) == entries().keys()
    assert list(english.columns) == list(spanish.columns) == texts + figures
    pd.testing.assert_frame_equal(english[figures], spanish[figures])
    assert english.loc["tfr", figures].tolist() == [1, 2, 0.5, 11, "population"]
    assert spanish.loc["tfr", texts].tolist() == [
        "Tasa global de fecundidad",
        entries()["tfr"].meaning_es,
        "hijos por mujer",
    ]


def test_each_call_gives_a_new_frame():
    first = glossary()
    first.loc["tfr", "heading"] = "Changed"
    assert glossary().loc["tfr", "heading"] == "Total fertility rate"


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match="language='fr' is not known. Choose from 'en', 'es'"):
        glossary("fr")
