"""Intersection types for Python. This package holds the `protomerge` command and the backend `protomerge.build`."""
