"""The verdicts on the right and along the bottom: the checks, the comparison and the status line."""
