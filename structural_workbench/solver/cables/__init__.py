"""Cables: their length, their loads and how they hang between moving ends."""
