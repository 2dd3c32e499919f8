"""The manual that ships in the plugin, in a window. It needs neither a browser nor a network."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from ..engine.messages import _, current_language

DOCS = Path(__file__).parents[1] / "docs"
_QUICK_START = {"en": "quick-start.md", "zh": "quick-start.zh-CN.md"}


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(_("LineSite quick start")))
        self.resize(1180, 720)
        self.page = QTextBrowser(openExternalLinks=True)
        self.page.document().setDocumentMargin(16)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close, rejected=self.reject)
        back = buttons.addButton(str(_("Back")), QDialogButtonBox.ButtonRole.ResetRole)
        back.setEnabled(False)
        back.clicked.connect(self.page.backward)
        self.page.backwardAvailable.connect(back.setEnabled)
        layout = QVBoxLayout(self)
        layout.addWidget(self.page)
        layout.addWidget(buttons)

    def open_quick_start(self) -> None:
        self.page.setSource(QUrl.fromLocalFile(str(DOCS / _QUICK_START[current_language()])))
        self.show()
        self.raise_()
