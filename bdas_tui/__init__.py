"""The booking desk of a blood donation centre.

The `bdas-tui` command is the only public interface. Every module in this package is
internal and may change in any release.
"""

__all__ = ["__version__"]
__version__ = "0.1.0"
