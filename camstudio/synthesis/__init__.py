"""Changes that camstudio works out for the designer."""
