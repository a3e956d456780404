"""Stops at each step that changes the disk. As a program: `STEP cnd-arguments...` dies there."""

import os
import sys
from itertools import count

from cnd_cli.cli.app import main

_CALLS = ("mkdir", "fsync", "replace", "rmdir")


def before_each_step(patch, action):
    """`action` gets the step's number. Its own use of the disk does not count."""
    numbers, busy = count(), []

    def watched(call):
        def step(*arguments, **options):
            if not busy:
                busy.append(True)
                try:
                    action(next(numbers))
                finally:
                    busy.clear()
            return call(*arguments, **options)

        return step

    for name in _CALLS:
        patch(os, name, watched(getattr(os, name)))


if __name__ == "__main__":
    before_each_step(setattr, lambda number: number == int(sys.argv[1]) and os._exit(137))
    main(sys.argv[2:])
