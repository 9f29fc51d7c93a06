"""The middle of the window: the tabs that hold the plots, the studies and the design map."""
