"""Direct debit: the request to the bank, and its result."""
