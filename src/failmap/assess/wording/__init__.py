"""What a report says of a joint."""
