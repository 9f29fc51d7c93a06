"""The diagrams."""
