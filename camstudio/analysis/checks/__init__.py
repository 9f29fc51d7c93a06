"""The checks. Every module here is loaded, and each `Criterion` in it registers itself."""
