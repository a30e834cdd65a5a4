"""Paying: the balance and the saved card for a customer, and the link's pages for anyone who has one."""
