"""The HTTP API. It holds no rule of its own: each endpoint reads its input, calls an operation and shows the result."""
