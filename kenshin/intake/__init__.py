"""Files that arrive by upload, through the API or in the watched folder, and what became of each."""
