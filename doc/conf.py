from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic

project = "sage_qbch"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
default_role = "math"
highlight_language = "sage"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
add_module_names = False
mathjax3_config = {"tex": {"macros": {"GF": [r"\mathbf{F}_{#1}", 1]}}}
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_title = "sage_qbch"
html_show_copyright = False
html_show_sourcelink = False


class SageSession(RegexLexer):
    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def drop_module_title(app, what, name, obj, options, lines):
    # As in Sage, a module's docstring starts with its title, which the page has already.
    if what == "module":
        del lines[:2]


def setup(app):
    app.connect("autodoc-process-docstring", drop_module_title)
    app.add_lexer("sage", SageSession)
