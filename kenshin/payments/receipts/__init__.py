"""Transfers and store payments: finding whose they are, and the queue for those in doubt."""
