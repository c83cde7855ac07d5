"""The public interface as data. At a release, ``python -m tests.interface`` records it."""

import base64
import inspect
import json
import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import pandas_demog as dg
import pandas_demog.dask
from pandas_demog.testing.cases import CASES, CHILDREN, MOTHERS
from tests.helpers import base, quiet, stack

RECORD = Path(__file__).with_name("released.json")


def members():
    """Every public module member, method, property and schema field, by its dotted name."""
    modules = {"dg": dg, "dg.schemas": dg.schemas, "dg.datasets": dg.datasets}
    modules |= {"dg.testing": dg.testing, "dg.dask": pandas_demog.dask}
    found = {
        f"{prefix}.{name}": getattr(module, name)
        for prefix, module in modules.items()
        for name in module.__all__
    }
    classes = {"demog": dg.DemogAccessor, "demog.plot": type(base().demog.plot)}
    classes |= {"ddf.demog": pandas_demog.dask.DaskAccessor, "Census": dg.testing.Census}
    found |= {f"Survey.{name}": None for name in dg.Survey.__dataclass_fields__}
    for prefix, owner in classes.items():
        found |= {f"{prefix}.{n}": getattr(owner, n) for n in dir(owner) if n[0] != "_"}
    census = dg.testing.simulate_census()
    found |= {f"Census.{name}": None for name in vars(census) if name[0] != "_"}
    for name in dg.schemas.__all__:
        model = getattr(dg.schemas, name)
        found |= {f"dg.schemas.{name}.{field}": None for field in model.to_schema().columns}
        found[f"dg.schemas.{name}.forms"] = model.forms
    return found


def parameters(member):
    """Each as "name", "name=default" or, if it is keyword-only, with a leading "*"."""
    if not inspect.isroutine(member):
        return []
    return [
        "*" * (one.kind not in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD))
        + one.name
        + ("" if one.default is one.empty else f"={one.default!r}")
        for one in inspect.signature(member).parameters.values()
    ]


def results():
    """One result of everything that returns a frame."""
    found = {name: case(case.populations(2)) for name, case in CASES.items()}
    found |= {f"load {name}": dg.datasets.load(name) for name in dg.datasets.available().index}
    census = dg.testing.simulate_census()
    found |= {f"census {name}": frame for name, frame in census.tables.items()}
    people = pd.DataFrame(
        {"id": [1, 2], "household": 1, "line": [1, 2], "mother_line": [0, 1], "sex": "female"}
    ).assign(age=[28, 3], birth_date=[1950.0, 1975.0], entry_date=1976.0, exit_date=1978.0)
    people = people.assign(died=0, delivery=[1977.0, None], interview_date=1978.0, births=0)
    people = people.assign(children_born=0, children_surviving=0, mother_alive=1, spouse_alive=1)
    for kind in ("population", "deaths", "children", "fertility", "orphanhood", "widowhood"):
        found[f"tabulate {kind}"] = people.demog.tabulate(kind)
    births = pd.DataFrame({"mother_id": [1], "birth_date": [1975.0]})
    draws = base().demog.bootstrap(5, seed=1)
    child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    found |= survey_results()
    found |= {f"seeded {name}": frame for name, frame in seeded().items()}
    return found | {
        "logit_life_table": dg.logit_life_table(-0.5),
        "simulate_districts": districts(),
        "check_invariants": dg.testing.check_invariants(MOTHERS[0]),
        "person_years": people.demog.person_years(periods=[1976, 1979], deliveries=["delivery"]),
        "birth_history_rates": people.demog.birth_history_rates(births),
        "match_children": people.demog.match_children(),
        "validate": base().demog.validate(),
        "problems": base().assign(deaths=-1).demog.problems(),
        "bootstrap": draws,
        "intervals": draws.demog.life_table().demog.intervals(),
        "combine": dg.combine(child, child.assign(estimator="other")),
        "model_life_table": dg.model_life_table(level=15),
        "derive_multipliers": dg.derive_multipliers(dg.model_life_table(level=15)),
        "available": dg.datasets.available(),
    }


def districts():
    return dg.testing.simulate_districts(3, seed=1)


def survey_results(**options):
    survey = dg.testing.simulate_survey(seed=1)
    women, births, siblings = survey.women, survey.births, survey.siblings
    found = {
        "survey birth_history_rates": women.demog.birth_history_rates(births, **options),
        "birth_history_mortality": births.demog.birth_history_mortality(**options),
        "sibling_history_rates": siblings.demog.sibling_history_rates(**options),
        "pregnancy_related_mortality": siblings.demog.pregnancy_related_mortality(
            women, births, **options
        ),
        "survey tabulate children": women.demog.tabulate("children", **options),
        "survey tabulate siblings": siblings.demog.tabulate("siblings", **options),
    }
    frames = {"Survey.women": women, "Survey.births": births, "Survey.siblings": siblings}
    return found if options else found | frames


def seeded():
    """Everything that draws at random. Users publish bounds with the seed that repeats them."""
    counts = stack(a=base(), b=base()).set_index("district")  # whole numbers, alike on any machine
    return survey_results(draws=4, seed=1) | {
        "bootstrap": counts.demog.bootstrap(4, seed=1),
        "bootstrap, gamma": counts.demog.bootstrap(4, seed=1, method="gamma"),
        "bootstrap, children": CHILDREN[0].demog.bootstrap(4, seed=1),
        "smooth_rates": base().demog.smooth_rates(draws=4, seed=1),
    }


def fingerprints(frame):
    """A sum of each column in which every row counts differently."""
    figures = frame.select_dtypes(float).replace(np.inf, 0).fillna(0)
    return figures.mul(np.sqrt(1 + np.arange(len(figures))), axis=0).sum().to_dict()


def pickles():
    """An error and a warning as users may have stored them."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        base().assign(deaths=-1).demog.life_table(errors="coerce")
    try:
        base().assign(deaths=-1).demog.life_table()
    except dg.TabulationError as error:
        found = {"TabulationError": error, "DemographyWarning": caught[0].message}
    # A pickled frame is pandas' own format, which its older versions cannot read.
    for one in found.values():
        one.problems = one.problems.head(1).to_dict("list")
    return {name: base64.b64encode(pickle.dumps(one)).decode() for name, one in found.items()}


def today():
    with quiet():
        frames = results()
    return {
        "members": {name: parameters(member) for name, member in members().items()},
        "indexes": {name: list(frame.index.names) for name, frame in frames.items()},
        "columns": {name: list(frame.columns) for name, frame in frames.items()},
        "draws": {n: fingerprints(one) for n, one in frames.items() if n.startswith("seeded")},
        "pickles": pickles(),
    }


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(one)}" for name, one in entries.items())
        + "\n}"
        for part, entries in today().items()
    )
    RECORD.write_text("{" + ",\n".join(parts) + "}\n", "utf-8")
