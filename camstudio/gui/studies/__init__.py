"""The Dynamics tab: whether the cam survives at speed."""
