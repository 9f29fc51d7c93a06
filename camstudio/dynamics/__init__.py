"""Forces, torque and vibration."""
