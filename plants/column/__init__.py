"""The methanol-water column of Zhang and Agustriyanto."""

from plants.column.model import ColumnModel

__all__ = ["ColumnModel"]
