"""Putting issued bills right.

`finding` turns changed facts into bills to rate again, `checking` keeps a correction open for each that differs, and
`deciding` carries out what staff choose. Whoever writes a correction holds the locks on its customer's contracts.
"""
