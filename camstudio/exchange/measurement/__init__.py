"""Files from the bench: tables of readings, and drawings with no design behind them."""
