"""Lets ParaView 5.11 load Python plugins on Python 3.11, which dropped `inspect.getargspec`.

`python -m hcmap plugin` copies this to the user's site-packages, with a .pth file of the same name
that imports it. It does nothing until ParaView loads a Python plugin. Delete both to undo it.
"""

import sys


class _Watcher:
    """An import hook that finds no module, and only sees ParaView's coming."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name == "paraview.detail.pythonalgorithm":
            import inspect

            vars(inspect).setdefault("getargspec", inspect.getfullargspec)


sys.meta_path.insert(0, _Watcher)
