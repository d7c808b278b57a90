"""Equivalence of codes and their automorphisms, from a graph of low-weight words."""
