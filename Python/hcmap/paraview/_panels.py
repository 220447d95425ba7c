"""What the panels do that the proxy XML cannot say. Plugin/Proxies has the same for C++."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMProxyIterator, vtkSMProxyManager
from vtkmodules.vtkCommonCore import vtkCommand, vtkWeakReference

from .. import _c

_UNSET = -1e300  # SliderValue's default in Filters.xml
_SEEN = vtkCommand.UserEvent + 1


class _LevelSetPanel:
    """Keeps the slider at the current value, unless it was set for later use."""

    def __init__(self, proxy: Any) -> None:
        self._proxy = vtkWeakReference()
        self._proxy.Set(proxy)
        slider, values = proxy.GetProperty("SliderValue"), proxy.GetProperty("Values")
        value = values.GetElement(0) if values.GetNumberOfElements() else 0
        if slider.GetElement(0) == _UNSET:
            self._move_slider(value)
        self._follows = self._slider_is_in_use() or slider.GetElement(0) == value
        self._rename_magnitude(proxy.GetProperty("Component"))
        proxy.GetProperty("Component").AddObserver("ModifiedEvent", self._rename_magnitude)
        slider.AddObserver("ModifiedEvent", self._note_slider)
        values.AddObserver("UncheckedPropertyModifiedEvent", self._follow_values)
        proxy.UpdateVTKObjects()

    def _slider_is_in_use(self) -> bool:
        return bool(self._proxy.Get().GetProperty("UseSlider").GetUncheckedElement(0))

    def _move_slider(self, value: float) -> None:
        self._proxy.Get().GetProperty("SliderValue").SetElement(0, value)
        self._follows = True

    def _note_slider(self, *_: object) -> None:
        self._follows = self._slider_is_in_use()

    def _follow_values(self, values: Any, *_: object) -> None:
        if self._follows and not self._slider_is_in_use() and values.GetNumberOfUncheckedElements():
            self._move_slider(values.GetUncheckedElement(0))

    @staticmethod
    def _rename_magnitude(component: Any, *_: object) -> None:
        if component.GetElement(0) == _c.MAGNITUDE:
            component.SetElement(0, _c.MAGNITUDE_IN_PANEL)


def _is_new(proxy: Any) -> bool:
    if proxy.HasObserver(_SEEN):
        return False
    proxy.AddObserver(_SEEN, lambda *_: None)
    return True


def _sources(manager: Any) -> Iterator[Any]:
    sources = vtkSMProxyIterator()
    sources.SetSessionProxyManager(manager)
    sources.SetModeToOneGroup()
    sources.Begin("sources")
    while not sources.IsAtEnd():
        yield sources.GetProxy()
        sources.Next()


def _paint_new_displays(manager: Any, wireframe: Any) -> None:
    """Lines in the colours of the surface that they lie on could not be seen."""
    for display in map(wireframe.GetConsumerProxy, range(wireframe.GetNumberOfConsumers())):
        is_shown = manager.GetProxyName("representations", display) is not None
        colour = display.GetProperty("ColorArrayName") if is_shown else None
        if colour is not None and _is_new(display) and not manager.GetInLoadXMLState():
            colour.SetElement(4, "")


def _on_register(managers: Any, *_: object) -> None:
    # Python is not told which proxy it is.
    manager = managers.GetActiveSessionProxyManager()
    for source in list(_sources(manager)) if manager is not None else ():
        if source.GetXMLName() == "SplineLevelSet" and _is_new(source):
            _LevelSetPanel(source)
        elif source.GetXMLName() == "SplineWireframe":
            _paint_new_displays(manager, source)


def watch_proxies() -> None:
    managers = vtkSMProxyManager.GetProxyManager()
    if _is_new(managers):
        managers.AddObserver("RegisterEvent", _on_register)
