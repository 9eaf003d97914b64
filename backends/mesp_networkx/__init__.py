"""mesp-plugins for networkx."""
