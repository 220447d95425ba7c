"""A model in memory, at the start of a pipeline."""

from __future__ import annotations

from typing import Any

from .._errors import ArgumentError
from .._model import Model
from ._algorithm import Algorithm
from ._provenance import MeshOptions, Provenance
from ._step import quiet


class SplineModelSource(Algorithm):
    """Gives what the reader would for a file of this model, with the reader's mesh properties."""

    def __init__(self, model: Model | None = None, **properties: Any) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkUnstructuredGrid")
        self._model: Model | None = None
        self._assign({"model": model, **properties})

    def SetModel(self, model: Model | None) -> None:
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"the model must be an hcmap.Model, not {type(model).__name__}")
        self._set("_model", model)

    def GetModel(self) -> Model | None:
        return self._model

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        outputs.GetInformationObject(0).Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        with self._reporting_errors():
            if self._model is None:
                raise ArgumentError("there is no model; call SetModel")
            options = MeshOptions.asked_of(self, outputs.GetInformationObject(0))
            warnings = Provenance(None, quiet(self._model), options).make_mesh(
                self.GetOutputData(outputs, 0), self._model.field_names, self._progress()
            )
            for warning in warnings if options.piece == 0 else ():
                self._warn(warning)
        return 1
