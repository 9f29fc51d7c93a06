"""What the panels and dialogs share: controls, icons, the style and background jobs."""
