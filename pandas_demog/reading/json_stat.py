"""A JSON-stat dataset, of version 1 or 2, as the rows of a long table."""

import json
import re
from collections import Counter
from itertools import product
from math import prod
from typing import Any, NoReturn

from pandas_demog.core.labels import read_label
from pandas_demog.core.vocabulary import words
from pandas_demog.reading.files import Grid, check_cells, fail
from pandas_demog.reading.headings import YEAR, key_names, measure_names, our_name

_MISSING = ".."
# The Nordic offices' words, as `words` writes them.
_DIMENSIONS = {
    words(text): name
    for name, listed in {
        "age": "ålder|aldur|ikä",
        "sex": "kön|kjønn|kjonn|køn|koen|kyn|sukupuoli",
        "year": "tid|år|vuosi",
        "indicator": "contentscode|contents|tabellinnehåll|statistikkvariabel|indhold|tiedot",
    }.items()
    for text in listed.split("|")
}
_TOTALS = frozenset(
    map(words, ["totalt", "i alt", "alder i alt", "totalt ålder", "alle", "alls", "yhteensä"])
)
_SEXES = dict.fromkeys(_TOTALS, "both") | {
    words(text): sex
    for sex, listed in {
        "male": "män|menn|mænd|miehet|karlar",
        "female": "kvinnor|kvinner|kvinder|naiset|konur",
        "both": "begge kjønn|båda könen|män och kvinnor",
    }.items()
    for text in listed.split("|")
}


def is_json(text: str) -> bool:
    """Whether the text opens as JSON does. A heading like "[Age]", "[1]" or "[0, 5)" does not."""
    return bool(
        re.match(
            r'[\s\ufeff]*(\{\s*["}]|\[\s*([\[{\]]|"[^"]*"\s*,|-?[\d.]+\s*,(?!\s*\w+\))))', text
        )
    )


def json_stat_rows(text: str, sheet: str | int | None) -> Grid:
    """One row for each figure. The last dimension changes fastest."""
    try:
        document = json.loads(text.lstrip("\ufeff"), object_pairs_hook=_object)
    except (ValueError, RecursionError) as error:
        _damaged(str(error))
    dataset = _dataset(document, sheet)
    try:
        return _rows(dataset)
    except (KeyError, TypeError, AttributeError) as error:
        _damaged(f"no {error}" if isinstance(error, KeyError) else "a part of the wrong type")


def _damaged(found: str) -> NoReturn:
    fail("bad_file", "whole and valid JSON-stat", "Fetch it again, or export it as CSV.", found)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError(f"{Counter(key for key, _ in pairs).most_common(1)[0][0]!r} twice")
    return found


def _is_dataset(part: Any) -> bool:
    return isinstance(part, dict) and "dimension" in part and "value" in part


def _dataset(document: Any, sheet: str | int | None) -> Any:
    parts = {"dataset": document} if _is_dataset(document) else document
    names = [n for n in parts if _is_dataset(parts[n])] if isinstance(parts, dict) else []
    if not names:
        collection = isinstance(document, dict) and document.get("class") == "collection"
        fail(
            "bad_file",
            "a JSON-stat dataset",
            "Fetch one dataset as JSON-stat or CSV, or read the file with pandas.",
            "a collection" if collection else "JSON of another kind",
        )
    if sheet is None and len(names) == 1:
        return parts[names[0]]
    if isinstance(sheet, int) and -len(names) <= sheet < len(names):
        return parts[names[sheet]]
    if sheet not in names:
        fail("bad_argument", "one dataset of the JSON-stat file", f"Pass sheet= of {names[:20]}.")
    return parts[sheet]


def _rows(dataset: dict[str, Any]) -> Grid:
    dimensions = dataset["dimension"]
    layout = dataset if "id" in dataset and "size" in dataset else dimensions  # version 2 or 1
    ids, roles = layout["id"], layout.get("role") or {}
    if len(set(ids)) < len(ids):
        _damaged("a dimension listed twice")
    codes = [_codes(one, dimensions[one]["category"]) for one in ids]
    sizes = list(map(len, codes))
    if list(map(str, sizes)) != list(map(str, layout["size"])):
        _damaged(f"dimensions of {sizes} categories, which 'size' does not state")
    check_cells(prod(sizes) * (len(ids) + 1))
    figures = _figures(dataset["value"], prod(sizes))
    columns = [
        _column(one, dimensions[one], own, roles) for one, own in zip(ids, codes, strict=True)
    ]
    uses = Counter(name for name, _ in columns)
    names = [name if uses[name] == 1 else one for one, (name, _) in zip(ids, columns, strict=True)]
    keys = product(*(labels for _, labels in columns))
    return [[*names, "value"], *([*key, one] for key, one in zip(keys, figures, strict=True))]


def _codes(name: str, category: dict[str, Any]) -> list[str]:
    """The categories in the order of the figures. Only a lone one may do without an index."""
    if "index" not in category and len(category["label"]) == 1:
        return list(category["label"])
    index = category["index"]
    if isinstance(index, list) and len(set(index)) == len(index):
        return list(map(str, index))
    if not isinstance(index, dict) or sorted(index.values()) != list(range(len(index))):
        _damaged(f"an index of {name!r} that does not give each category one place")
    return sorted(index, key=index.__getitem__)


def _figures(values: Any, size: int) -> list[str]:
    if isinstance(values, dict):  # sparse: what is left out is missing
        sparse = dict(values)
        values = [sparse.pop(str(place), None) for place in range(size)]
        if sparse:
            _damaged(f"a value at {next(iter(sparse))!r}, in a table of {size:,}")
    if not isinstance(values, list) or not set(map(type, values)) <= {int, float, str, type(None)}:
        _damaged("values that are not a list of figures")
    if len(values) != size:
        _damaged(f"{len(values):,} values for {size:,} cells")
    return [_MISSING if one is None else str(one) for one in values]


def _column(
    key: str, dimension: dict[str, Any], codes: list[str], roles: dict[str, Any]
) -> tuple[str, list[str]]:
    """The heading of a dimension, and the text of each category."""
    given, title = dimension["category"].get("label") or {}, str(dimension.get("label") or key)
    labels = [str(given.get(code) or code) for code in codes]
    uses = Counter(labels)
    labels = [f"{a} ({b})" if uses[a] > 1 else a for a, b in zip(labels, codes, strict=True)]
    known = (_DIMENSIONS.get(words(text)) or our_name(text) for text in (title, key))
    name = next((one for one in known if one in key_names()), None)
    if name == "age":
        return name, list(map(_age, labels, codes))
    if name == "sex":
        return name, [_SEXES.get(words(label), label) for label in labels]
    if name == "year" or key in (roles.get("time") or ()):
        periods = next((one for one in (labels, codes) if all(map(YEAR.fullmatch, one))), labels)
        return "year", periods
    if name == "indicator" or key in (roles.get("metric") or ()):
        # A lone measure that is not known is left for value= to name.
        named = len(labels) > 1 or any(our_name(label) in measure_names() for label in labels)
        return "indicator" if named else "contents", labels
    return title, labels


def _age(label: str, code: str) -> str:
    """The label, or else a code that states the same ages. Some codes only number the groups."""
    if read_label(label).form != "unreadable":
        return label
    if words(label) in _TOTALS:
        return "Total"
    if read_label(code).form == "unreadable":
        return label
    in_label, in_code = (re.findall(r"0*(\d+)", text) for text in (label, code))
    # "100" does not stand for "100 år eller mer", nor "1" for "under 1 år".
    says_more = code.isdecimal() and not re.fullmatch(r"\d+ ?[^\W\d]+", label)
    return code if in_label == in_code and not says_more else label
