"""Every rule has advice for the maker of the table, with no code, in both languages."""

import ast
import re
from io import StringIO
from itertools import product
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from pandas_demog.core.columns import POSITIVE, Limits
from pandas_demog.deliveries.advice import _catalogue, for_sender
from pandas_demog.testing.cases import CASES
from tests.slips import slips

PACKAGE = Path(dg.__file__).parent
CORE = "checks ages across shapes comparing arguments spans populations keys sex_codes block ranges"
SOURCES = [
    *(PACKAGE / "core" / f"{name}.py" for name in CORE.split()),
    *sorted(PACKAGE.glob("schemas/**/*.py")),
    *sorted(PACKAGE.glob("deliveries/*.py")),
    PACKAGE / "quality/heaping.py",
]
#: The calls that state a rule, and its position among their arguments.
RULE_AT = {"Fault": 1, "refuse": 1, "refuse_all": 0, "warn": 2, "refusal": 2}
HOLE = "\0"
CODE = re.compile(r"\w=|\w\(|[{}\[]|\b(?:frame|index level|pandas|None|True|False|nan)\b")
ENGLISH = re.compile(
    r"\b(?:the|of|and|or|is|are|in|for|to|it|row|column|again|against|with|than|group|not)\b", re.I
)


def assigned(name, scope, line):
    """What was last assigned to a name before a line."""
    found = []
    for node in ast.walk(scope):
        if isinstance(node, ast.Assign) and node.lineno < line:
            pairs = [(node.targets[0], node.value)]
            if all(isinstance(side, ast.Tuple) for side in pairs[0]):
                pairs = zip(node.targets[0].elts, node.value.elts, strict=False)
            found += [(node.lineno, value) for to, value in pairs if ast.unparse(to) == name]
    return max(found, key=lambda one: one[0])[1] if found else None


def texts(node, scope):
    """The texts that an expression may give, with a hole for what is not known."""
    if isinstance(node, ast.Constant):
        return [str(node.value)]
    if isinstance(node, ast.JoinedStr):
        return ["".join(one) for one in product(*(texts(part, scope) for part in node.values))]
    if isinstance(node, ast.IfExp):
        return texts(node.body, scope) + texts(node.orelse, scope)
    if isinstance(node, ast.FormattedValue) and ast.unparse(node.value) == "concern":
        return texts(node.value, scope)
    if isinstance(node, ast.Name) and (value := assigned(node.id, scope, node.lineno)):
        return texts(value, scope)
    return [HOLE]


def rules_in(source):
    tree = ast.parse(source)
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            at = RULE_AT.get(ast.unparse(node.func).split(".")[-1], len(node.args))
            around = [one for one in functions if one.lineno <= node.lineno <= one.end_lineno]
            for rule in node.args[at : at + 1] or [
                k.value for k in node.keywords if k.arg == "rule"
            ]:
                found = texts(rule, around[0] if around else tree)
                yield from (
                    texts(rule, tree) if found == [HOLE] and ast.unparse(rule).isupper() else found
                )
    for node in tree.body:  # constants that pair a rule with its remedy
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple):
            pair = [one.value for one in node.value.elts if isinstance(one, ast.Constant)]
            if len(pair) == 2 and all(" " in str(one) for one in pair):
                yield pair[0]


def has_entry(rule):
    pattern = re.compile(".+".join(map(re.escape, rule.split(HOLE))))
    return any(map(pattern.fullmatch, _catalogue()))


def told(rule, language, value=None, kind="bad_value"):
    problem = {"value": [value], "rule": rule, "remedy": "Pass by=.", "problem_kind": kind}
    return for_sender(pd.DataFrame(problem), language).iloc[0]


def assert_plain(problems):
    for language in ("en", "es"):
        advice = for_sender(problems, language)
        sentences = {*advice["rule"], *advice["remedy"]}
        assert all(one[0].isupper() and one.endswith(".") for one in sentences)
        for text in sentences | {one for one in advice["value"] if isinstance(one, str)}:
            assert "“" not in text and "«" not in text, text
            own = re.sub(r"(?<!\w)'[^']*'", "", text)
            assert not CODE.search(own), text
            assert language == "en" or not ENGLISH.search(own), text


def test_every_rule_in_the_source_has_an_entry():
    rules = {rule for path in SOURCES for rule in rules_in(path.read_text("utf-8"))}
    assert len(rules) > 100
    assert "death rates are too high for any population" in rules
    assert sorted(rule for rule in rules if not has_entry(rule)) == []


def test_a_new_rule_in_the_source_is_noticed():
    source = "def f(block, name):\n rule = f'{name!r} that is even'\n block.refuse(True, rule, '')"
    assert [has_entry(rule) for rule in rules_in(source)] == [False]


@pytest.mark.parametrize("limits", [Limits(0), Limits(0, 150), Limits(-float("inf")), POSITIVE])
def test_every_form_of_limits_has_an_entry(limits):
    assert told(f"'x' {limits.bounds}", "es")["rule"].startswith("Una cifra de 'x' ")


def test_every_entry_is_reached_and_is_plain():
    def example(template):
        template = re.sub(r"\{column\d?\}", "'x'", re.sub(r"\{quote\d?\}", "'", template))
        return re.sub(r"\{\w+\}", "7", re.sub(r"\{cell\d?\}", "'x' in row 2, column 3", template))

    entries = {t: e for t, e in _catalogue().items() if not t.startswith(("in:", "kind:"))}
    problems = pd.DataFrame(
        {"rule": example(t), "value": example(e["value"]), "problem_kind": "bad_value"}
        for t, e in entries.items()
    )
    assert_plain(problems)
    assert_plain(problems.assign(rule=problems["rule"] + " (in previous=)"))
    remedies = for_sender(problems, "es")["remedy"].tolist()
    assert remedies == [entry["remedy_es"] for entry in entries.values()]


@pytest.mark.parametrize(
    "name", ["life_table", "trussell", "fertility_rates", "orphanhood", "widowhood", "smam"]
)
@pytest.mark.filterwarnings("error::pandas_demog.DemographyWarning")
def test_damaged_tables_get_plain_advice(name):
    case, found = CASES[name], []
    frame = case.populations(1).reset_index().drop(columns="place")
    frame["age"] = [int(re.match(r"\d+", str(label))[0]) for label in frame["age"]]
    for _, _, damaged in slips(frame):
        found.append(damaged.demog.problems())
        try:
            case(damaged)
        except (dg.TabulationError, dg.DemographyWarning) as error:
            found.append(error.problems)
    found = [one.astype(object) for one in found if len(one)]
    assert len(found) > 10
    assert_plain(pd.concat(found))


@pytest.mark.parametrize(
    ("ages", "people", "value"),
    [
        (["0-4", "10+"], [5, 5], "falta la fila de 5-9"),
        (["0-4", "0-4", "5+"], [5, 5, 5], "una fila repetida"),
        (["0-4", "5+", "Total"], [50, 50, 120], "120 frente a una suma de 100"),
        (["0-4", "it again"], [5, 5], "it again"),  # the user's own label
    ],
)
def test_phrases_in_values_are_translated(ages, people, value):
    problems = pd.DataFrame({"age": ages, "population": people}).demog.problems()
    assert for_sender(problems, "es")["value"].tolist() == [value]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Edad,Población\n0-4,10\n5-9,diez\n10+,30\n",
        "Edad,Población\n0-4,10\n5-9,-\n10+,30\n",
        "Edad,Población\n0-4,10\n5-9,\n10+,30\n",
        "Edad;Población\n0-4;1,5\n5-9;2.5\n10+;30\n",
        "Nombre,Color\nAna,azul\n",
    ],
)
@pytest.mark.filterwarnings("error::pandas_demog.DemographyWarning")
def test_damaged_files_get_plain_advice(text):
    with pytest.raises((dg.TabulationError, dg.DemographyWarning)) as caught:
        dg.read_tabulation(StringIO(text))
    assert_plain(caught.value.problems)


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        ("'x' to pass the check 'less_than(9)'", "Un valor de 'x' no es menor que 9."),
        ("'x' fails the check \"isin(['a', 'b'])\"", "no es uno de los admitidos: 'a', 'b'."),
        ("'x' of the type 'int64'", "Una celda de 'x' no contiene un número entero."),
        ("the table to pass the check 'cuadra'", "la comprobación 'cuadra' de la oficina."),
    ],
)
def test_an_office_s_own_checks_are_put_in_words(rule, sentence):
    assert told(rule, "es")["rule"].endswith(sentence)


def test_names_stay_as_they_are():
    rule = told("the columns 'a and b' and 'c'; or '{d}'", "es")["rule"]
    assert rule.endswith(": 'a and b' y 'c'; o bien '{d}'.")


def test_a_rule_of_the_previous_delivery_says_so():
    advice = told("age groups with no gap (in previous=)", "es", "no row for 5-9")
    assert advice["rule"] == "En la entrega anterior, falta un grupo de edad."
    assert advice["value"] == "falta la fila de 5-9"


@pytest.mark.parametrize("kind", ["bad_value", "a new kind"])
def test_a_rule_with_no_entry_keeps_its_text(kind):
    advice = told("an even {number}", "es", kind=kind)
    assert "«an even {number}»" in advice["rule"]
    assert not CODE.search(advice["remedy"])


def test_the_rest_of_the_frame_is_kept():
    table = pd.DataFrame({"age": ["0", "1+"], "deaths": [-4, -9], "population": [200, 6000]})
    problems = table.demog.problems().set_axis([3, 3])
    before = problems.copy()
    advice = for_sender(problems, "es")
    assert_frame_equal(problems, before)
    assert_frame_equal(*(one.drop(columns=["rule", "remedy"]) for one in (advice, before)))
    assert_frame_equal(for_sender(problems[:0], "en"), problems[:0])


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match="language='fr'"):
        for_sender(pd.DataFrame(), "fr")
