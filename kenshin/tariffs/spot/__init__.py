"""The exchange's spot prices: reading its file, storing them, and finding them again."""
