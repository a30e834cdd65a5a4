"""What contracts ask of later packages."""

from django.dispatch import Signal

# A receiver returns the payment methods that the retailer offers, for the important matters to name.
payment_methods_wanted = Signal()
# For an import of contracts. Given `customer_ids`, the receiver returns (Stripe's customer, its payment method) by id.
saved_cards_wanted = Signal()
# Given `cards` in that form and `today`, the receiver sets aside their old cards, and returns the new ones' rows.
cards_brought_over = Signal()
