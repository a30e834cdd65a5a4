"""The banks' fixed-width files, as bytes in and plain values out."""
