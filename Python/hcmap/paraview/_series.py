"""Stands in for ParaView's vtkFileSeriesReader, which cannot call a reader written in Python."""

from __future__ import annotations

from ..vtk import HierarchicalSplineReader


class SeriesReader(HierarchicalSplineReader):
    def GetReader(self) -> SeriesReader:
        return self
