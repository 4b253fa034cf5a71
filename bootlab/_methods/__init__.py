"""The public functions, one to a file, and the results that they return."""
