"""mesp-plugins for graph-tool."""
