"""The terms of the contracts at one premises, worked out from how they opened and the changes that stand.

Making a change, withdrawing it and previewing it are all the same thing: replay with it and without it, and compare.
So scheduled changes compose in any order, and what one contract's change does to another is undone with it.
"""
