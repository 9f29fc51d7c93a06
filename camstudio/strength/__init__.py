"""Contact stress and what the materials allow."""
