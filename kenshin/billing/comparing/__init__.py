"""The parallel run: another system's bills, set against what the bill run's own code makes of the same months.

It takes three steps. `_rating` finds the bills that differ, `_slips` finds the wrong figures that many of them share,
and `_causes` names the likely cause of each. The first and the last work on chunks, which any process can take.
"""
