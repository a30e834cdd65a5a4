"""Cards through Stripe.

A charge has two steps: the card is authorised, and then the money is captured. Only an authorisation whose id has been
committed here is ever captured, and Stripe captures each at most once. So an answer that is lost can leave a hold on
the card, but never a second charge, whether or not Stripe still remembers the idempotency key.
"""
