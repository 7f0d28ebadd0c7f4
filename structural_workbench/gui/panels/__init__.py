"""The task panels. An object's panel follows from its declaration: see form.py."""
