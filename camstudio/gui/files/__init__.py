"""The File menu: new, open, save and export, and the care that no work is lost."""
