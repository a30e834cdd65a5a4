"""What a tariff version would have meant, in yen, on each contract's own last year.

Every bill is rated twice, under the version and under the one that would apply without it, on the same stored usage,
options, factors and rules. The difference is therefore the version's alone, whatever the bill was first rated on.
"""
