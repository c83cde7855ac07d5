"""What a picture says, in English or Spanish: headings, labels and numbers."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from pandas_demog.core.headings import heading_of, in_language, label_of, scale_of

_METHODS = {
    "birth_history": ("Birth history", "Historia de nacimientos"),
    "bocaz": ("Bocaz", "Bocaz"),
    "brass": ("Brass", "Brass"),
    "carrier": ("Carrier", "Carrier"),
    "extinct_generations": ("Extinct generations", "Generaciones extintas"),
    "generalized_growth_balance": ("Generalized growth balance", "Equilibrio generalizado"),
    "given": ("Given", "Valor dado"),
    "growth_balance": ("Growth balance", "Ecuación de equilibrio"),
    "hybrid": ("Hybrid", "Híbrido"),
    "intercensal_orphanhood": ("Intercensal orphanhood", "Orfandad intercensal"),
    "intercensal_survival": ("Intercensal survival", "Sobrevivencia intercensal"),
    "maternal_age_cohort": ("Maternal age cohort", "Cohorte de edad materna"),
    "orphanhood": ("Orphanhood", "Orfandad"),
    "orphanhood_by_marriage": ("Orphanhood by marriage", "Orfandad según el matrimonio"),
    "palloni_heligman": ("Palloni-Heligman", "Palloni-Heligman"),
    "preston_coale": ("Preston-Coale", "Preston-Coale"),
    "preston_completeness": ("Preston", "Preston"),
    "sibling_history": ("Sibling history", "Historia de hermanos"),
    "sibling_survival": ("Sibling survival", "Sobrevivencia de hermanos"),
    "sullivan": ("Sullivan", "Sullivan"),
    "time_since_first_birth": ("Time since first birth", "Tiempo desde el primer nacimiento"),
    "trussell": ("Trussell", "Trussell"),
    "widowhood": ("Widowhood", "Viudez"),
    "widowhood_by_duration": ("Widowhood by duration", "Viudez por duración"),
}
_FAMILIES = {
    "north": ("North", "Norte"),
    "south": ("South", "Sur"),
    "east": ("East", "Este"),
    "west": ("West", "Oeste"),
    "latin_american": ("Latin American", "Latinoamericana"),
    "chilean": ("Chilean", "Chilena"),
    "south_asian": ("South Asian", "Sur de Asia"),
    "far_eastern": ("Far Eastern", "Lejano Oriente"),
    "general": ("General", "General"),
}
#: By key, names from the library's code, which a reader of a report would not know.
_NAMES = {"estimator": _METHODS, "family": _FAMILIES}


def literal(text: object) -> str:
    """Text that Matplotlib draws as typed: no mathematics, and not hidden for a leading "_"."""
    escaped = str(text).replace("$", r"\$")
    return "\u200b" * escaped.startswith("_") + escaped


@dataclass(frozen=True)
class Measure:
    """What an axis shows."""

    heading: str
    #: Multiplies the ticks' labels, and never the data.
    scale: int = 1
    #: "signless" for the two halves of a pyramid; "names" where the plot labels the ticks itself.
    ticks: str = "numbers"


@dataclass(frozen=True)
class Words:
    language: str

    def __post_init__(self) -> None:
        self("", "")  # refuses an unknown language before any work is done

    def __call__(self, english: str, spanish: str) -> str:
        return in_language(self.language, english, spanish)

    def heading(self, column: object) -> str:
        return heading_of(column, self.language, scaled=False)

    def measure(self, column: str, english: str = "", spanish: str = "") -> Measure:
        """A column's axis, in the glossary's scale. Words that are given replace its heading."""
        heading = heading_of(column, self.language)
        if english:
            heading = heading.replace(self.heading(column), self(english, spanish))
        return Measure(heading, scale_of(column))

    def label(self, key: object, label: Any) -> str:
        if pd.isna(label):
            return self("(missing)", "(sin dato)")
        if known := _NAMES.get(str(key), {}).get(label):
            return self(*known)
        return str(label_of(key, label, self.language))

    def number(self, value: float, decimals: int, grouped: bool = False) -> str:
        text = f"{round(value, decimals) + 0.0:{',' * grouped}.{decimals}f}"  # + 0.0 turns -0 to 0
        spanish = text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
        return self(text, spanish).replace("-", "\N{MINUS SIGN}")
