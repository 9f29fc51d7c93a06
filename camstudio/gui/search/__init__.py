"""Finding any field, command, study or check by typing. It is loaded when it is first asked for."""
