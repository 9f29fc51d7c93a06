"""From an existing cam to its motion, to standard laws, and to a verdict against its design."""
