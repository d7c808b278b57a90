"""Encoding, decoding and distance algorithms, as plain functions and small objects."""
