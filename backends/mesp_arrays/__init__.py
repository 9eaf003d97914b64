"""SciPy sparse matrices and NumPy edge arrays as graphs."""
