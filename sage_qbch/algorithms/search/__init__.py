"""The search for codes with a large distance.

A *setting* fixes the sizes of a quasi-twisted code and what is done to it afterwards, and a *shape* fixes its check
polynomials. The two make a *plan*. ``difficulty.py`` estimates how hard a goal is for a plan, ``scheduler.py`` shares
the time among the plans, and ``runs.py`` works on one of them with the tabu search of ``tabu.py``. At high rates
``checks.py`` takes its place, and ``duality.py`` does for self-orthogonal and LCD codes.

A *low* orbit is an orbit of codewords, under the shift and the scalars, whose weight is below the goal.

The constants of this folder were set by hand while watching ``make bench ONLY=records``. On those codes the search is
measurably slower without the divisors of the weights and without the slow growth of its reach, both in
``difficulty.py``. A new heuristic should show as much.
"""
