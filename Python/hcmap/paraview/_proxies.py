"""Declares the C++ plugin's own proxy XML to ParaView, with Python classes behind it."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, parse, tostring

from paraview.util.vtkAlgorithm import smproperty, smproxy

from .._c import package_file
from ._panels import watch_proxies

_CLASSES = {
    "vtkSplineSeriesReader": "hcmap.paraview._series.SeriesReader",
    "vtkSplineLevelSet": "hcmap.vtk.SplineLevelSet",
    "vtkSplineSlice": "hcmap.vtk.SplineSlice",
    "vtkSplineWireframe": "hcmap.vtk.SplineWireframe",
    "vtkSplineCalculator": "hcmap.vtk.SplineCalculator",
    "vtkSplineWarp": "hcmap.vtk.SplineWarp",
    "vtkSplineProbe": "hcmap.vtk.SplineProbe",
    "vtkSplinePlotOverLine": "hcmap.vtk.SplinePlotOverLine",
    "vtkSplineExtrema": "hcmap.vtk.SplineExtrema",
    "vtkSplineIntegrate": "hcmap.vtk.SplineIntegrate",
}


def declare_proxies() -> dict[str, object]:
    """By name, the decorated classes that ParaView looks for among a plugin's globals."""
    watch_proxies()
    proxies = {
        (group.attrib["name"], proxy.attrib["name"]): proxy
        for name in ("Readers.xml", "Filters.xml")
        for group in parse(package_file(f"paraview/{name}")).getroot()
        for proxy in group
    }
    return {
        name: _declare(group, proxy, _flatten(proxy, proxies))
        for (group, name), proxy in proxies.items()
        if not group.startswith("internal_")
    }


def _flatten(proxy: Element, proxies: dict[tuple[str, str], Element]) -> list[Element]:
    """A proxy's content, with the properties that a subproxy exposes in the subproxy's place."""
    content = []
    for child in proxy:
        if child.find("ReaderFactory") is not None:
            # Among a proxy's own properties, ExtraFiles would come first and get the opened file.
            SubElement(child, "DefaultFileNameProperty", name="FileName")
        if child.tag == "SubProxy":
            (link,) = child.iterfind("Proxy")
            inner = proxies[link.attrib["proxygroup"], link.attrib["proxyname"]]
            properties = {element.get("name"): element for element in inner}
            for exposed in child.iter("Property"):
                content.append(properties[exposed.get("name")])
                # Scripts know an exposed property by its name, but a proxy's own by any label.
                content[-1].attrib.pop("label", None)
        else:
            content.append(child)
    return content


def _declare(group: str, proxy: Element, content: list[Element]) -> object:
    name = proxy.attrib["name"]
    attributes = {
        "name": name,
        "label": proxy.get("label"),
        "class": _CLASSES[proxy.attrib["class"]],
    }
    described = smproperty.xml("".join(tostring(element, "unicode") for element in content))
    declared = smproxy.source(group=group, support_reload=False, **attributes)
    return declared(described(type(name, (), {})))
