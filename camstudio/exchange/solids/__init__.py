"""STEP and STL."""
