"""Settings of the site: ``python -m sphinx -W docs <folder>``."""

import sys
from importlib.metadata import version as installed
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "pandas-demog"
release = installed(project)

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "numpydoc",
    "sphinxcontrib.bibtex",
    "reference",
    "formulas",
    "citations",
    "notation",
]
bibtex_bibfiles = ["references.bib"]
bibtex_reference_style = "author_year"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 2
default_role = "literal"
smartquotes = False  # "who" is a value to type

autodoc_typehints = "none"  # the docstrings say what each argument takes
numpydoc_show_class_members = False
toc_object_entries = False

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_copy_source = False
html_show_copyright = False
