"""The trials of ``soak.py``. The lines of a trial may use every name of the module that wrote them."""

from collections import Counter

counts = Counter()
