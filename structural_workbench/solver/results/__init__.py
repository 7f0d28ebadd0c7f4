"""What a solve gives back, and the files that hold it."""
