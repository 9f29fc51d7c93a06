"""Motion laws, and the program of segments that makes one turn."""
