"""Followers, the envelope that they generate, and outlines to cut."""
