"""A census report's seven tables and six plots, from an invented census and from Brazil's."""

import pandas as pd

import pandas_demog as dg

DATE, AGES = 2020.5, [0, 1, *range(5, 85, 5)]
COUNT = {"weights": "weight", "by": "region", "total": {"region": "Total"}}
BY_SEX = COUNT | {"by": ["region", "sex"], "unknown": "distribute", "ages": AGES}
REGIONS = {1: "North", 2: "Centre", 3: "South", 4: "Islands"}
BRAZIL = {1: "North", 2: "Northeast", 3: "Southeast", 4: "South", 5: "Centre-West"}


def bounded(chain, *counts):
    draws = [one.demog.bootstrap(400, seed=seed) for seed, one in enumerate(counts)]
    return chain(*draws).demog.intervals(estimate=chain(*counts))


def invented(data):
    files = (pd.read_csv(data / f"invented_{name}") for name in ("persons.csv.gz", "deaths.csv"))
    people, dead = (raw.assign(region=raw["GEOLEV1"].map(REGIONS)) for raw in files)
    people, dead = people.demog.from_ipums(DATE), dead.demog.from_ipums()
    children = people.demog.tabulate("children", childless="el_badry", **COUNT)
    fertility = people.demog.tabulate("fertility", childless="el_badry", **COUNT)
    orphans = people.demog.tabulate("orphanhood", **COUNT)
    population = people.demog.tabulate("population", **BY_SEX).query("sex.notna()")
    deaths = dead.demog.tabulate("deaths", **BY_SEX).join(population["population"])
    heaping = people.demog.tabulate("population", ages="single", **COUNT).demog.age_heaping()
    mothers = {"mean_age": fertility.demog.mean_age_of_mothers()["mean_age"], "date": DATE}

    def level(estimates):
        return estimates.demog.fit_model(errors="coerce").demog.summary()

    def life_table(deaths, children):
        young = children.demog.trussell().demog.for_sex(["female", "male"]).demog.fit_model()
        adults = deaths.demog.growth_balance(errors="coerce").demog.life_table(errors="coerce")
        return adults.demog.splice(young, errors="coerce")

    child = bounded(lambda c: level(c.demog.trussell(date=DATE)), children)
    adult = bounded(lambda c: level(c.demog.orphanhood(**mothers)), orphans)
    births = bounded(lambda c: c.demog.pf_ratio().xs(20, level="age"), fertility)
    e0 = bounded(lambda *both: life_table(*both).demog.summary(), deaths, children)
    tables = {
        "Quality of ages": heaping.join(population.demog.age_sex_accuracy()),
        "Non-response": people.demog.tabulate("response", **COUNT),
        "Child mortality": child[["infant_mortality", "under_five_mortality", "date"]],
        "Women's adult mortality": adult[["adult_mortality", "date"]],
        "Fertility": births[["factor", "tfr"]],
        "Life expectancy": e0[["e0"]],
        "National life table": life_table(deaths, children).loc["Total"],
    }
    population.loc[["Total"]].demog.plot.pyramid()
    children.demog.trussell(date=DATE).demog.plot.trend()
    fertility.demog.pf_ratio().demog.plot.pf_ratio()
    fertility.demog.pf_ratio().demog.plot.fertility(panels="region")
    return tables


def brazil(data):
    raw = pd.read_csv(data / "brazil_2010_deaths.csv.gz")
    dead = raw.rename(columns={"V0704": "sex", "V0010": "weight"})
    dead["age"] = raw["V7051"].fillna(0).mask(raw["V7051"] == 999)  # infants have only months
    dead["region"] = (raw["V0001"] // 10).map(BRAZIL)
    people = pd.read_csv(data / "brazil_population_2000_2010.csv")
    people["region"] = (people["state"] // 10).map(BRAZIL)
    counts = dead.demog.tabulate("deaths", **BY_SEX)
    for name in ("population_1", "population_2"):
        census = people.rename(columns={name: "population"})
        counts[name] = census.demog.tabulate("population", **BY_SEX | {"weights": "population"})[
            "population"
        ]

    def balance(counts):
        return counts.demog.generalized_growth_balance(interval=10, deaths_at="second_census")

    e0 = bounded(lambda c: balance(c).demog.life_table().demog.summary(), counts)
    balance(counts).loc[["Total"]].demog.plot.growth_balance()
    e0.demog.plot.ranking("e0")
    return {"Brazil, 2010: life expectancy from household deaths": e0[["completeness", "e0"]]}


def write(data, path):
    dg.write_tables(path, tables := invented(data) | brazil(data), source="Census records")
    return tables
