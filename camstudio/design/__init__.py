"""The design: its fields, units, materials and file format."""
