"""Customers' deposits (保証金). One is held apart from credit, so no bill takes it by itself.

Money always arrives as a payment, and moves into the deposit from there. A deposit settles bills as a payment of the
kind `deposit`. Once the customer has left, `receivables.settling.settle` makes that payment whenever they owe anything
that is not at the bank.
"""
