"""mesp-plugins for igraph."""
