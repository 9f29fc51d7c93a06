"""Design cams, check them, and export them for cutting. The names here are the public API."""

from camstudio.analysis.analyze import Analysis, analyze, load, save
from camstudio.analysis.check import Check
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.exchange.export import export

__version__ = "0.1.0"
__all__ = ["Analysis", "Check", "Design", "DesignError", "Refused", "analyze", "export", "load", "save"]
