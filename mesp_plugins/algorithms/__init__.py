"""One plugin per family of problems, one method a file."""
