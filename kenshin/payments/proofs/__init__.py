"""Proof of what a customer has paid: a receipt (領収書) for a payment, and a certificate (支払証明書) for a year."""
