"""What a dynamic analysis gives back."""
