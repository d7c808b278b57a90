"""Ratios to peers, all from one run. ``make bench`` runs them, and ``ONLY=`` picks among the parts."""
