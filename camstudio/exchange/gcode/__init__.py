"""G-code: the cutter's paths, their spelling, and the proof of what they cut."""
