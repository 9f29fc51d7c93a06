"""The panels round the plots: the checks, the comparison, the design map, the banner and the status line."""
