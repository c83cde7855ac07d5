from io import StringIO

import pytest

import pandas_demog as dg

COUNTS = {"women", "children_born", "children_surviving", "children_dead"}


def columns(*headings):
    rows = [f"{age};{n};{n + 7}" for age, n in [("15-19", 90), ("20-24", 80), ("25-29", 75)]]
    return set(dg.read_tabulation(StringIO("\n".join([*headings, *rows]))))


@pytest.mark.parametrize(
    ("headings", "name"),
    [
        ("Número total de mujeres;Número total de hijas e hijos muertos", "children_dead"),
        ("Total de mujeres de 15 años o más;Total de hijos e hijas nacidos vivos", "children_born"),
        ("Mulheres de 10 anos ou mais de idade;Filhos tidos nascidos vivos", "children_born"),
        ("Effectif des femmes;Nombre d'enfants encore en vie", "children_surviving"),
        ("All women;Children ever born", "children_born"),
        ("Total women;Total number of children ever born", "children_born"),
    ],
)
def test_counts_are_named(headings, name):
    assert columns(f"Edad;{headings}") == {"age", "women", name}


@pytest.mark.parametrize(
    "heading",
    [
        "Promedio de hijas e hijos nacidos vivos",
        "Nombre moyen d'enfants nés vivants",
        "Hijas e hijos fallecidos (%)",
        "Total de hijas nacidas vivas",
        "Hijos e hijas nacidos vivos hombres",
        "Hijos e hijas nacidos vivos en el último año",
        "Total de hijos nacidos muertos",
        "Mujeres con hijos o hijas",
    ],
)
def test_other_figures_are_not(heading):
    assert not columns(f"Edad;Población;{heading}") & COUNTS


def test_a_mean_under_the_heading_of_a_count():
    assert not columns("Edad;Población;Hijas e hijos nacidos vivos", ";Total;Promedio") & COUNTS


def test_women_beside_men_are_a_sex():
    assert columns("Edad;Total hombres;Total mujeres") == {"age", "sex", "value"}


@pytest.mark.parametrize(
    "lines",
    [
        ["Edad;Total de hombres;Total de mujeres"],
        ["Edad;Total de hijos nacidos vivos;Total de hijas nacidas vivas"],
        ["Age;Population;Children ever born", ";;Mean"],
    ],
)
def test_a_neighbour_shows_that_it_is_no_such_count(lines):
    assert not columns(*lines) & COUNTS
