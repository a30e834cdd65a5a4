"""A small backup that a release made, and what later code must find in it.

`story` fills a database, `findings` reads one, and `comparing` says how two findings differ. The first two run in a
process of their own, inside `home.new_home`, since the tests' settings and database are not a retailer's.
"""
