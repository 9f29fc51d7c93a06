"""The formats that are painted. They need Qt, but no display."""
