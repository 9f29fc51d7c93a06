import subprocess
import sys

from camstudio.design.resources import examples

HEAVY = ("scipy", "PySide6", "tomlkit", "camstudio.synthesis", "camstudio.exchange.measurement")
SCRIPT = """
import sys
from camstudio.__main__ import main
assert main() == 0
print(*sys.modules)
"""


def test_a_dxf_export_loads_nothing_heavy_that_it_can_do_without(tmp_path):
    """Of the example with a crowned roller and an elastic train."""
    design = next(each for each in examples() if "high-speed" in each.name)
    command = [sys.executable, "-c", SCRIPT, "export", design, "-o", tmp_path / "cam.dxf"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1].split()
    assert "ezdxf" in loaded
    assert [name for name in loaded if name.startswith(HEAVY)] == []
