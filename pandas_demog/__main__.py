"""The program ``pandas-demog``, which is also ``python -m pandas_demog``."""

import argparse
import sys
from collections.abc import Sequence

from pandas_demog._demo import demo
from pandas_demog.deliveries.command import add_check


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="pandas-demog", description="Demographic estimation. With no argument, it runs a demo."
    )
    add_check(parser.add_subparsers(title="commands"))
    options = parser.parse_args(arguments)
    if "run" in options:
        return int(options.run(options))
    demo()
    return 0


if __name__ == "__main__":
    sys.exit(main())
