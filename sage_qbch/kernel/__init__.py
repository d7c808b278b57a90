"""Cython and C on integer arrays. Nothing here knows Sage."""
