"""Chasing overdue bills: a reminder, a final notice, and a termination that a person has to confirm.

Each step follows from the open items, the steps before it and the date, so a run that is late or repeated is harmless.
Steps belong to one revision of a bill, and a corrected bill therefore starts afresh.
"""
