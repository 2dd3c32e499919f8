"""The rules that can govern a finding or a zone. The keys are stored with results."""

from __future__ import annotations

from ...messages import _

TABLE, CALCULATED, SEVERAL_LINES, AGREED = "table", "calculated", "several_lines", "agreed"
PASSIVE, APPENDIX_B, MASKING = "passive", "appendix_b", "masking"

LABELS = {
    TABLE: _("Table 3.0.1"),
    CALCULATED: _("Calculated by clause 4"),
    SEVERAL_LINES: _("Noise of several lines"),
    AGREED: _("The station's own distance"),
    PASSIVE: _("Row of towers, eq. 4.1.2"),
    APPENDIX_B: _("Summed error, Appendix B"),
    MASKING: _("Masking angle"),
}
