"""API tokens: issuing one, which is shown once, and revoking it."""
