"""Layouts and pictures. Only `picture` needs matplotlib."""
