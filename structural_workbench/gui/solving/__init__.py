"""Solving from the GUI: the child process, its progress, its findings, and live mode."""
