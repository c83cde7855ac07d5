"""The labels of a stated table's rows or columns, by their keys."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools, Ints
from pandas_demog.core.vocabulary import SEXES, read_sexes
from pandas_demog.reading.files import fail
from pandas_demog.reading.layout import MEASURE, Role, fields, keys_of

Texts = NDArray[Any]
_AGES = ("age", "duration")


class Side(NamedTuple):
    """Labels with a line for each row (or column) of figures, and a place for each role."""

    roles: Sequence[Role]
    text: Texts
    #: Names the cell of a line and a place.
    cell: Callable[[int, int], str]


def carried(roles: Sequence[Role], text: Texts, merge: Ints, fresh: Bools | bool = False) -> Texts:
    """The labels, with those that are written once carried on to the lines that they serve.

    Nothing is carried into a `fresh` line, which starts a block.
    """
    result, places = text.copy(), [at for at, role in enumerate(roles) if role]
    if not places:
        return result
    text, merge = text[:, places], merge[:, places]
    merged = merge >= 0
    # A label that is merged across roles belongs to the last.
    shared, continued = np.zeros((2, *text.shape), bool)
    shared[:, :-1] = merged[:, :-1] & (merge[:, :-1] == merge[:, 1:])
    continued[1:] = merged[1:] & (merge[1:] == merge[:-1])
    text[shared] = ""
    begins = (text != "") & ~continued
    first = np.where(fresh, 0, begins.argmax(axis=1))
    repeats = (text == "") & ~shared & (np.arange(len(places)) < first[:, None])
    source = np.maximum.accumulate(np.where(repeats, 0, np.arange(len(text))[:, None]), axis=0)
    result[:, places] = np.take_along_axis(text, source, axis=0)
    return result


@dataclass
class Vocabulary:
    """The user's `drop=`, `labels=` and `columns=`, and which of their entries some cell has used."""

    drop: frozenset[str]
    labels: Mapping[str, str]
    columns: Mapping[str, str] | None
    seen: set[str] = field(default_factory=set)
    measures: dict[str, None] = field(default_factory=dict)

    def read(self, sides: Sequence[Side]) -> tuple[dict[str, Texts], Bools]:
        """The labels of the lines that are kept, by key; and which lines those are."""
        kept = np.ones(len(sides[0].text), bool)
        found: list[tuple[Side, str, Ints, list[Any], list[dict[str, str] | None]]] = []
        for side in sides:
            for at in range(len(side.roles)):
                kept &= ~self._dropped(side.text[:, at])
            for role in filter(None, dict.fromkeys(side.roles)):
                codes, texts = pd.factorize(_joined(side, role))
                read = [self._fields(role, text) for text in texts]
                kept &= np.array([one != {} for one in read])[codes]
                found.append((side, role, codes, list(texts), read))
        labels = {}
        for side, role, codes, written, read in found:
            _refuse_unreadable(side, role, np.where(kept, codes, -1), written, read)
            for key in keys_of(role):
                labels[key] = np.array([one and one[key] for one in read], object)[codes[kept]]
        return labels, kept

    def _dropped(self, texts: Texts) -> Bools:
        """A blank is dropped only where it leaves its role without a label."""
        named = np.array([*self.drop - {""}], object)
        dropped = pd.Series(texts).isin(named).to_numpy()
        self.seen |= set(texts[dropped])
        return dropped

    def _fields(self, role: str, text: str) -> dict[str, str] | None:
        """Empty for a label that is left out, and None for one that does not fit its pattern."""
        self.seen.add(text)
        if text in self.drop:
            return {}
        if role == keys_of(role)[0]:
            label = self._translated(role, text)
            return {} if label is None else {role: label}
        if (parts := fields(role, self.labels.get(text, text))) is None:
            return None
        self.seen |= set(parts.values()) - self.drop
        # An entry of labels= that gives a whole label is not meant for a field.
        own = {
            key: part if fields(role, self.labels.get(part, "")) else self._translated(key, part)
            for key, part in parts.items()
        }
        return {} if None in own.values() else {key: str(label) for key, label in own.items()}

    def _translated(self, key: str, text: str) -> str | None:
        if key == MEASURE and self.columns is not None:
            self.measures[text] = None
            return self.columns.get(text)
        ours = self.labels.get(text, text)
        if ours != text and re.fullmatch(r"-?[\d.,]+", text):  # the sex 1 is not the age 1
            is_sex, is_age = ours.lower().removesuffix("s") in SEXES, _is_age(ours)
            meant = is_sex if key == "sex" else is_age if key in _AGES else not (is_sex or is_age)
            return ours if meant else text
        return ours


def _joined(side: Side, role: str) -> Texts:
    first, *others = (side.text[:, at] for at, own in enumerate(side.roles) if own == role)
    for text in others:
        first = np.where((first != "") & (text != ""), first + " " + text, first + text)
    return first


def _is_age(label: str) -> bool:
    return read_label(label).form != "unreadable"


def _refuse_unreadable(
    side: Side, role: str, codes: Ints, written: list[str], read: list[dict[str, str] | None]
) -> None:
    used = [code for code in pd.unique(codes).tolist() if code >= 0]
    sexes = [(read[code] or {}).get("sex", "") for code in used]
    for code, sex in zip(used, read_sexes(sexes), strict=True):
        own, text = read[code], written[code][:120]
        options = f"with labels={{{text!r}: ...}}, or give drop=[{text!r}]."
        if not written[code] and (own is None or "" in own.values()):
            rule = f"found no label for {role!r} at"
            remedy = (
                "Leave such figures out with drop=[''], or label them with labels={'': 'Total'}."
            )
        elif own is None:
            rule = f"cannot fit the pattern {role!r} to"
            remedy = f"Change the pattern, translate it with labels=, or give drop=[{text!r}]."
        elif not all(_is_age(own[key]) for key in _AGES if key in own):
            rule = "cannot read the age label"
            remedy = f"Translate it like '15-19', '80+' or 'Total' {options}"
        elif "sex" in own and sex is None:
            rule = "cannot read the sex"
            remedy = f"Translate it as 'female', 'male' or 'both' {options}"
        else:
            continue
        line = int((codes == code).argmax())
        places = [at for at, one in enumerate(side.roles) if one == role]
        place = next((at for at in places if side.text[line, at]), places[-1])
        kind = "bad_ages" if "age label" in rule else "unclear_layout"
        fail(kind, f"{rule} {side.cell(line, place)}", remedy, needs=False)  # type: ignore[arg-type]
