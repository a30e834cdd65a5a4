"""Readers of the files that usage comes in. They store nothing."""
