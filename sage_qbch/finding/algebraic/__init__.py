"""The best code of a length and a dimension that theorems give, with no search.

``chart.py`` keeps the best parameters of each size, and a recipe for each. ``cyclic.py`` and ``families.py`` fill it
from the parameters alone, and only the code that is asked for is built. What is then claimed of it is the bound that
the code itself proves, and never the chart's.
"""

from .families import best_algebraic_code, chart_for

__all__ = ["best_algebraic_code", "chart_for"]
