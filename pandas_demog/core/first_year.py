"""How ages in hours, days, weeks and months fit together within the first year of life."""

from typing import NamedTuple

from pandas_demog.core.labels import DAY, MONTH, YEAR, AgeLabel

Hours = tuple[int, int]


class Parts(NamedTuple):
    """Rows that lie within another row, and do not overlap."""

    whole: int
    rows: list[int]
    #: Whether they must equal it. If not, they may only not exceed it.
    complete: bool


def hours_of(labels: list[AgeLabel]) -> dict[int, Hours]:
    """From and to, for each row under one year. A month ends where the table's days say."""
    spans = {row: one.readings[0] for row, one in enumerate(labels) if one.form == "infant"}
    days = {edge for span in spans.values() for edge in span if edge % MONTH}

    def met(edge: int) -> int:
        if edge % MONTH or edge in (0, YEAR):
            return edge
        return max((day for day in days if -2.5 * DAY < day - edge < DAY), default=edge)

    return {row: (met(start), met(end)) for row, (start, end) in spans.items()}


def finest_cover(spans: dict[int, Hours], whole: Hours = (0, YEAR)) -> list[int]:
    """The most rows that cover `whole` once, in order; or none."""
    reach: dict[int, list[int]] = {whole[0]: []}
    for row in sorted(spans, key=spans.__getitem__):
        start, end = spans[row]
        if start in reach and spans[row] != whole and len(reach[start]) >= len(reach.get(end, [])):
            reach[end] = [*reach[start], row]
    return reach.get(whole[1], [])


def crossing(spans: dict[int, Hours]) -> list[int]:
    """The rows that overlap another without lying within it or holding it."""
    return [
        row
        for row, (a, b) in spans.items()
        if any(a < c < b < d or c < a < d < b for c, d in spans.values())
    ]


def parts_of(spans: dict[int, Hours], wholes: dict[int, Hours]) -> list[Parts]:
    """What each of `wholes` can be checked against."""
    checks = []
    for whole, (first, last) in wholes.items():
        if cover := finest_cover(spans, (first, last)):
            checks.append(Parts(whole, cover, True))
            continue
        rows, reached = [], first
        for row in sorted(spans, key=lambda row: (spans[row][0], -spans[row][1])):
            if row != whole and reached <= spans[row][0] and spans[row][1] <= last:
                rows.append(row)
                reached = spans[row][1]
        checks += [Parts(whole, rows, False)] * bool(rows)
    return checks
