#!/usr/bin/env python
"""The `kenshin` command, under the name that Django's tools expect."""

from kenshin.runtime.cli import main

if __name__ == "__main__":
    main()
