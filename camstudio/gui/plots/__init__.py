"""Quantities against the cam angle, and editing the motion on them."""
