"""What many commands share: the questions, and the dialog that proposes a change."""
