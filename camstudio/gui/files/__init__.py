"""The document's files: opening, saving, autosave, and changes made by other programs."""
