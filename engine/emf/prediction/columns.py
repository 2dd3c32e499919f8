"""The columns of the buildings at which fields are predicted."""

from __future__ import annotations

from ...messages import _
from ...tables.columns import Column

BUILDING_COLUMNS = (
    Column("name", _("Name"), ("building", "建筑物", "房屋", "户主", "敏感目标")),
    Column("height_m", _("Building height (m)"), ("roof_height", "高度", "房高", "屋顶高度"), "m"),
    Column("storeys", _("Number of storeys"), ("floors", "stories", "levels", "层数", "楼层数"), ""),
)
