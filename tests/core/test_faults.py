"""Every fault has a kind and a row, and a warning has the class of its problems."""

import ast
import pickle
import warnings
from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.core.errors import WARNINGS
from pandas_demog.schemas.base import read
from tests.helpers import base, changed, stack

SOURCE = {path: path.read_text("utf-8") for path in Path(dg.__file__).parent.rglob("*.py")}


def test_errors_and_warnings_are_made_in_one_place():
    made = {"TabulationError", "DemographyWarning", "warnings.warn"}
    makers = {
        path.name
        for path, text in SOURCE.items()
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in made
    }
    assert makers == {"messages.py"}


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda: base().drop(columns="deaths").demog.life_table(), "missing_column"),
        (lambda: base().drop(index=3).demog.life_table(), "bad_ages"),
        (lambda: pd.concat([base(), base()]).demog.life_table(), "repeated_rows"),
        (lambda: changed(base(), "5-9", deaths=-1).demog.life_table(), "bad_value"),
        (lambda: base().head(0).demog.life_table(), "too_little_data"),
        (lambda: base().demog.intervals(), "wrong_step"),
        (lambda: base().demog.life_table(years=-1), "bad_argument"),
        (lambda: pd.DataFrame({"age": [-3]}).demog.tabulate("population"), "bad_value"),
        (lambda: dg.read_tabulation(StringIO("")), "bad_file"),
    ],
)
def test_an_error_has_rows_with_their_kind(call, kind):
    with pytest.raises(dg.TabulationError) as error:
        call()
    problems = pickle.loads(pickle.dumps(error.value)).problems
    assert problems.columns[-1] == "problem_kind"
    assert set(problems["problem_kind"]) == {kind}


def test_problems_lists_a_fault_of_the_whole_frame_in_the_same_columns():
    whole = base().drop(columns="deaths").demog.problems("mortality")
    assert list(whole.columns) == list(base().assign(deaths=-1).demog.problems().columns)
    assert whole["rule"].item().startswith("the columns 'deaths' and 'population'")


def test_each_kind_of_warning_has_a_public_class():
    classes = {getattr(dg.errors, name) for name in dg.errors.__all__}
    assert classes == {dg.TabulationError, dg.DemographyWarning, *WARNINGS.values()}
    assert all(issubclass(one, dg.DemographyWarning) for one in WARNINGS.values())


def test_silencing_one_class_never_hides_another():
    no_infants = base().demog.regroup([0, *range(5, 85, 5)]).reset_index()
    two = stack(a=no_infants, b=no_infants.assign(deaths=-1))
    with pytest.warns(dg.errors.AgeGroupWarning):
        no_infants.demog.life_table()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", dg.errors.AgeGroupWarning)
        no_infants.demog.life_table()
        two.demog.life_table(by="district", errors="coerce")
    [warning] = caught
    assert warning.category is dg.DemographyWarning
    assert set(warning.message.problems["problem_kind"]) == {"bad_value", "age_group"}


def test_failed_populations_alone_are_missing_results():
    with pytest.warns(dg.errors.MissingResultsWarning):
        base().assign(deaths=-1).demog.life_table(errors="coerce")


def test_flags_that_could_be_for_ages_or_for_populations_are_refused():
    data = read(base(), dg.schemas.Mortality, "method", None, "raise")
    with pytest.raises(ValueError, match=r"flags\[:, None\] for populations"):
        data.check(lambda block: block.refuse(np.zeros(len(block), bool), "a rule", "A remedy."))
