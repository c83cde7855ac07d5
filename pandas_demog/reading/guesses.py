"""A name guessed from a heading is withdrawn if the figures under it cannot be that."""

import numpy as np

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import OLDEST, read_label
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.finding import Shape
from pandas_demog.reading.headings import Heading

_WIDEST = 10  # years in a life table's usual age group


def withdraw_wrong_names(
    cells: Cells, shape: Shape, headings: dict[int, Heading], notes: list[Fault]
) -> None:
    """Judged by the median, so that one mistyped figure is left for validation to find."""
    usual: dict[tuple[str, tuple[str, ...]], list[float]] = {}
    for column, heading in headings.items():
        if heading.name in ("mx", "qx", "ax", "ex"):
            code = cells.code[shape.rows, column]
            # The smaller reading of "1.234", since the decimal mark is not yet settled.
            values = np.fmin(cells.point[code], cells.comma[code])
            usual.setdefault((heading.name, tuple(heading.rest)), []).extend(
                values[np.isfinite(values)]
            )
    medians = {key: float(np.median(values)) for key, values in usual.items() if values}
    probabilities = any(name == "qx" and max(usual[name, rest]) <= 1 for name, rest in medians)
    limits = {"ex": OLDEST, "qx": 100_000, "mx": 1 if probabilities else 100_000, "ax": _WIDEST}
    for (name, rest), median in medians.items():
        if median <= limits[name] or (name == "ax" and median <= _usual_width(cells, shape)):
            continue
        wrong = [
            one
            for one in headings.values()
            if (one.name, tuple(one.rest)) == (name, rest) and not one.given
        ]
        for heading in wrong:
            own = " ".join(text for text in heading.written if text not in heading.keys.values())
            heading.name = own if own != name else f"{own} (as published)"
        if wrong:
            notes.append(
                Fault(
                    "ambiguous_input",
                    f"{wrong[0].text!r} has figures near {median:g}, too large for {name!r}, and is named "
                    f"{wrong[0].name!r}",
                    f"If it is {name!r} in other units, give "
                    f"columns={{{wrong[0].text!r}: {name!r}}} and rescale it.",
                )
            )


def _usual_width(cells: Cells, shape: Shape) -> float:
    texts = (
        shape.ages.values()
        if shape.age_column is None
        else cells.text[np.unique(cells.code[shape.rows, shape.age_column])]
    )
    steps = np.diff(np.unique([read_label(text).start for text in texts]))
    return float(np.median(steps)) if len(steps) else OLDEST
