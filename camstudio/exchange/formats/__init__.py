"""The formats that can be written. Every module here is loaded, and registers its own."""
