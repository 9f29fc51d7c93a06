"""Importing and inspecting an existing cam."""
