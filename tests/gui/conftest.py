import pytest
from PySide6.QtCore import QSettings

from camstudio.gui.dialogs import prompts
from camstudio.gui.window import MainWindow
from tests.support import design


class User:
    """Answers the questions that would stop the window, and remembers them."""

    def __init__(self):
        self.asked, self.answers, self.files = [], [], []

    def ask(self, parent, question, detail, answers):
        self.asked.append(f"{question} {detail}")
        answer = self.answers.pop(0) if self.answers else "Discard" if "Discard" in answers else answers[-1]
        assert answer in answers
        return answer

    def choose(self, *_):
        return self.files.pop(0) if self.files else None


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(prompts, "ask", user.ask)
    monkeypatch.setattr(prompts, "file_to_read", user.choose)
    monkeypatch.setattr(prompts, "file_to_write", user.choose)
    return user


@pytest.fixture
def window(qtbot, user, tmp_path):
    window = MainWindow(design(), None, QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
    qtbot.addWidget(window)
    window.showNormal()
    window.resize(1366, 740)
    qtbot.waitExposed(window)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return window
