"""Seeded competition tasks whose labels clingo computes from a reference hypothesis."""
