"""The animated cam and follower."""
