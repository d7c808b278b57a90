"""Exact weights, in a metric whose block size is a parameter."""
