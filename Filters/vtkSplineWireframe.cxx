#include "vtkSplineWireframe.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/mesh.h>

static_assert(int{ vtkSplineWireframe::ELEMENTS } == HCMAP_LINES_ELEMENTS &&
    int{ vtkSplineWireframe::PATCHES } == HCMAP_LINES_PATCHES &&
    int{ vtkSplineWireframe::CONTROL_NET } == HCMAP_LINES_CONTROL_NET &&
    int{ vtkSplineWireframe::SEAMS } == HCMAP_LINES_SEAMS,
  "Lines is passed on as it is");

vtkStandardNewMacro(vtkSplineWireframe);

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplineWireframe::Extract(
  vtkDataSet*, const vtkSplineProvenance* provenance, bool* fields)
{
  hcmap_wireframe_options options;
  hcmap_wireframe_options_init(&options, sizeof options);
  options.lines = static_cast<hcmap_lines>(this->Lines);
  options.fields = fields;
  options.piece = provenance->GetPiece();
  options.piece_count = provenance->GetPieceCount();
  options.progress = vtkSplineBridge::Progress(this);

  const hcmap_model* model = provenance->GetModel()->Get();
  hcmap_dataset* wireframe = nullptr;
  hcmap_error error{};
  if (hcmap_wireframe_extract(model, &options, &wireframe, &error) != HCMAP_OK)
  {
    this->Refuse(error);
  }
  return wireframe;
}

//------------------------------------------------------------------------------
void vtkSplineWireframe::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Lines: " << this->Lines << "\n";
}
