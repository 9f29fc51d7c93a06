"""Drawing with a QPainter and no widgets, for the window and for files alike."""
