"""The only code that reaches into other libraries' private parts, with one file for each library.

A patch is applied only to the versions with which it was tried. Any other is left as it is.
"""

import re


def is_tried(version: str, oldest: tuple[int, int], newest: tuple[int, int]) -> bool:
    """By the first two numbers of the version."""
    numbers = tuple(int(number) for number in re.findall(r"\d+", version)[:2])
    return oldest <= numbers <= newest
