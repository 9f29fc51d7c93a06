"""The Tools menu: commands that work a change out."""
