"""What each customer owes: payments, credit, refunds, write-offs and late interest.

All money first becomes the customer's credit, and `settle` then moves credit onto open bills. So a payment, an excess
that meets the next bill, and a payment carried over to a corrected bill all take one path. It lies in `billing`
because issuing a bill uses it. Whoever writes here holds the locks on the customers' contracts, as the bill run does.
"""
