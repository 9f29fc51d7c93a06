"""From the bytes of a file to its numbers or its loops. Nothing here knows what they mean."""
