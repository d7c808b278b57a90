"""Runs the Sage doctests of the paths given, on either kind of Sage."""

import sys

from sage_qbch.compat import sage_globals

# isort: split
from sage.doctest.control import DocTestController, DocTestDefaults

if __name__ == "__main__":
    options = DocTestDefaults(
        force_lib=True, environment=sage_globals.__name__, nthreads=2, warn_long=60, optional={"sage"}
    )
    sys.exit(DocTestController(options, sys.argv[1:]).run())
