"""Error-rate simulation, code search and plots."""
