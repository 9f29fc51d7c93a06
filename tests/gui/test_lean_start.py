import os
import subprocess
import sys

_START = """
import os, sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from camstudio.gui import app
application = QApplication([])
window = app.MainWindow(app.load(app.examples()[0]), None, QSettings(sys.argv[1], QSettings.Format.IniFormat))
window.show()
application.processEvents()
print(*sys.modules, flush=True)
os._exit(0)
"""
_LATER = "synthesis", "exchange.export", "exchange.formats", "exchange.measurement", "gui.machine", "gui.studies"


def test_the_first_window_loads_no_tool_dialog_or_format(tmp_path):
    command, environment = [sys.executable, "-c", _START, tmp_path / "s.ini"], {"QT_QPA_PLATFORM": "offscreen"}
    loaded = subprocess.check_output(command, env=os.environ | environment, text=True).split()
    later = ("scipy", "ezdxf", "pyqtgraph", *(f"camstudio.{each}" for each in _LATER))
    dialogs = "_dialog", ".details", ".proposal", "segments.picker", ".explanations"
    assert "camstudio.gui.window" in loaded
    assert [name for name in loaded if name.startswith(later) or name.endswith(dialogs)] == []
