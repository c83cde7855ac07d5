"""The README and docs: every example runs and prints what it shows, and nothing is left out."""

import re
import runpy
from pathlib import Path

import pytest

import pandas_demog as dg
from pandas_demog.schemas.kinds import KINDS

ROOT = Path(__file__).parents[1]
PAGES = {
    page: page.read_text("utf-8") for page in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLE = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
PLOTS = type(dg.DemogAccessor(None).plot)
PUBLIC = {
    name: member
    for owner in (dg.DemogAccessor, PLOTS, dg, dg.testing)
    for name, member in vars(owner).items()
    if name in getattr(owner, "__all__", [name])
    and callable(member)
    and not isinstance(member, type)
    and not name.startswith("_")
}


@pytest.mark.parametrize(
    "page",
    [page for page, text in PAGES.items() if EXAMPLE.search(text)],
    ids=lambda page: page.name,
)
def test_examples_print_what_they_show(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for code, shown in EXAMPLE.findall(PAGES[page]):
        exec(compile(code, page.name, "exec"), names)
        assert capsys.readouterr().out.split() == shown.split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", PAGES[page]):
        path = (page.parent / target).resolve() if target else page
        assert path.exists()
        if anchor:
            assert anchor.replace("-", " ") in re.findall(
                r"^#+ (.*)", PAGES[path].lower(), re.MULTILINE
            )


def test_every_function_is_in_a_guide_and_has_an_example():
    guides = "\n".join(text for page, text in PAGES.items() if page.parent != ROOT)
    assert not [name for name in [*PUBLIC, *KINDS] if not re.search(rf'[`."]{name}\b', guides)]
    assert not [name for name, function in PUBLIC.items() if ">>>" not in function.__doc__]


def test_the_readme_lists_every_method_and_page():
    readme = PAGES[ROOT / "README.md"]
    assert not [
        name for name in vars(dg.DemogAccessor) if name[0] != "_" and f"`{name}`" not in readme
    ]
    unlisted = [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme]
    assert unlisted == ["index.md"]  # which shows the README


@pytest.mark.parametrize(
    ("plain", "tex"),
    [
        ("p ** (1 - w)", r"p^{1-w}"),
        ("a = n/2 - n² (m - k)", r"a=n/2-n^2\;(m-k)"),
        ("sqrt(k1 k2) / slope", r"\sqrt{\text{k1}\;\text{k2}}/\text{slope}"),
        ("P*(i) = exp(2.5 * r)", r"P^*(i)=\mathrm{exp}(2.5\;\cdot \;r)"),
        ("(a / b)^((t - u) / 2) c", r"(a/b)^{(t-u)/2}\;c"),
    ],
)
def test_a_docstrings_formula_keeps_its_meaning_on_the_site(plain, tex):
    assert runpy.run_path(str(ROOT / "docs/_extensions/plain_tex.py"))["to_tex"](plain) == tex
