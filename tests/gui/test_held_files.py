"""The open file, while another program holds it as only Windows lets it."""

import errno
import io

from camstudio.design.edits import with_values
from tests.support import path_of


def test_a_held_file_is_named_and_saving_elsewhere_keeps_its_comments(window, user, tmp_path, monkeypatch):
    (path := tmp_path / "a.cam.toml").write_bytes(old := b"# mine\n" + path_of("double-dwell").read_bytes())
    window.files.open(path)
    opened, said = io.open, []

    def open_(name, *given, **more):
        if str(name) == str(path):
            raise OSError(errno.EBUSY, "Device or resource busy", str(name))
        return opened(name, *given, **more)

    def replace(scratch, target):
        open_(target if str(target) == str(path) else scratch, "rb").close()
        return scratch.rename(target)

    window.document.said.connect(said.append)
    with monkeypatch.context() as held:
        held.setattr(io, "open", open_)
        held.setattr(type(path), "replace", replace)
        window.files.watch.look()
        assert (said, window.document.unsaved) == ([], False)
        window.document.edit(with_values(window.document.design, {("cam", "base_radius"): 44}), "edit")
        assert not window.files.save()
        assert "another program has it open" in user.asked[-1]
        assert window.document.unsaved
        user.files.append(tmp_path / "b.cam.toml")
        assert window.files.save_as()
    assert path.read_bytes() == old
    assert (tmp_path / "b.cam.toml").read_bytes() == old.replace(b"base_radius = 40", b"base_radius = 44")
    assert not list(tmp_path.glob("*.tmp"))
