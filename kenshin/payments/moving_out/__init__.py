"""The book as it stands, in files that another home imports: contracts, then past bills, then balances."""
