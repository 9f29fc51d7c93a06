"""`analyze` and the checks."""
