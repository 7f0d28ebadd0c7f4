"""Element kernels. Each takes all the elements of its kind at once."""
