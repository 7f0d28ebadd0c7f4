"""A small memory of results, by the text that decides them."""

import hashlib
from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._values: dict[bytes, Value] = {}

    def get(self, text: str, make: Callable[[], Value]) -> Value:
        key = hashlib.sha256(text.encode()).digest()
        value = self._values.pop(key) if key in self._values else make()
        self._values[key] = value
        if len(self._values) > self._capacity:
            del self._values[next(iter(self._values))]
        return value
