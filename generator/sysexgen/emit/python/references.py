"""The module-level constants that generated methods use, made when first asked for."""

from ...model.names import unique
from ...runtime.items import Field, Item, Number
from ...runtime.layout import Layout
from ...runtime.values import Values
from ..symbols import Symbols
from . import syntax


class References:
    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.tables: dict[str, str] = {}
        self._items: dict[Item, str] = {}
        self._taken = {
            "_CODEC",
            "_PARAMETERS",
            *(f"_{verb}_{name}" for verb in ("SHOW", "STORE") for name in symbols.values.values()),
        }
        self._new: list[str] = []

    def shown(self, values: Values) -> str:
        return self._table("SHOW", "shown_table", values)

    def stored(self, values: Values) -> str:
        return self._table("STORE", "stored_table", values)

    def item(self, layout: Layout, item: Item) -> str:
        if item not in self._items:
            owner, kind = self.symbols.layouts[layout], type(item)
            self._items[item] = unique(f"_{owner}_{(item.name or kind.__name__).upper()}", self._taken)
            named = isinstance(item, Field)
            key = (
                syntax.string(item.name)
                if named
                else str([part for part in layout.flat if isinstance(part, kind)].index(item))
            )
            found = syntax.call(f"{self._items[item]} = _layout.{owner}.find", f"_rt.{kind.__name__}", key)
            self._new += syntax.lines(found)
        return self._items[item]

    def values_now(self, layout: Layout, item: Number) -> str:
        return f"_rt.values_in(self, {self.item(layout, item)})"

    def take_new_items(self) -> list[str]:
        new, self._new = self._new, []
        return new

    def _table(self, verb: str, method: str, values: Values) -> str:
        name = self.symbols.values[values]
        self.tables[f"_{verb}_{name}"] = f"_layout.{name}.{method}()"
        return f"_{verb}_{name}"


def slice_text(buffer: str, item: Item, buffer_size: int | None) -> str:
    start, stop = item.span.start, item.span.stop
    whole = not start and stop in (None, buffer_size)
    return buffer if whole else f"{buffer}[{start or ''}:{'' if stop is None else stop}]"
