"""The limit on what one call holds in memory, which is checked before the work starts."""

MOST_VALUES = 400_000_000  # of 8 bytes each


def check_size(method: str, values: int, cause: str, remedy: str) -> None:
    """`cause` is what would make so many `values`, such as "1,000 draws"."""
    if values > MOST_VALUES:
        raise ValueError(
            f"{method}() makes at most {MOST_VALUES:,} values, but {cause} would make "
            f"{values:,}. {remedy}"
        )
