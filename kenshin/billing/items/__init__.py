"""One-off items: a goodwill credit or an extra charge, with a reason, for a contract's next bill."""
