import hashlib


def login_name(address: str) -> str:
    """The user name of the customers' login at a mail address. Staff cannot be given one, since it has a colon."""
    return f"customer:{hashlib.sha256(address.lower().encode()).hexdigest()[:32]}"
