"""The public functions: they check arguments, adapt the graph, pick a method and map labels back.

Modules here import kernels inside their functions, so that importing the package does not load numba.
"""
