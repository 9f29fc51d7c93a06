import gc
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Without bytecode, each worker and each command that a test starts would compile the whole program again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

QUICK = "analysis", "geometry", "motion", "strength", "validation"  # the folders of short files

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("deep", settings.get_profile("quick"), max_examples=600, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Modules and tests last to the end, so the garbage collector need never look through them."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.set_threshold(10_000)
        gc.enable()


def pytest_collection_modifyitems(config, items):
    """Workers take the files in this order, so that none is left with a long one after the others have finished."""
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: (item.path.parent.name in QUICK, item.path.parent.name != "gui"))


@pytest.fixture(scope="module", autouse=True)
def _survivors_set_aside():
    """Nor through what outlives a file of tests, such as a library that it loaded. Every `Job` may collect in full."""
    yield
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _application_first(qapp):
    """An export would otherwise start a bare QGuiApplication, and no later test could then open a window."""
    from camstudio.exchange.paper.fonts import require_fonts

    require_fonts()  # offscreen on Windows, the windows' text would have none


@pytest.fixture(scope="session", autouse=True)
def _fewer_sweeps():
    """A sweep is quick in the program, which sets its one window aside. Here it would go through each new window."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("camstudio.gui.widgets.memory._GROWTH", 100e6)
        yield
