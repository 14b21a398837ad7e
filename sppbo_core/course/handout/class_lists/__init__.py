"""Reads the list of a class: which columns hold the names, and which tells namesakes apart."""
