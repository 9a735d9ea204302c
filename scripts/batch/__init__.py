"""What the checks of batch jobs share."""
