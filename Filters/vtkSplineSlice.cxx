#include "vtkSplineSlice.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/level_set.h>

#include <algorithm>

static_assert(int{ vtkSplineSlice::NONE } == HCMAP_CAP_NONE &&
    int{ vtkSplineSlice::ABOVE } == HCMAP_CAP_ABOVE &&
    int{ vtkSplineSlice::BELOW } == HCMAP_CAP_BELOW,
  "Cap is passed on as it is");

vtkStandardNewMacro(vtkSplineSlice);

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplineSlice::Extract(
  vtkDataSet*, const vtkSplineProvenance* provenance, bool* fields)
{
  hcmap_slice_options options;
  hcmap_slice_options_init(&options, sizeof options);
  std::copy_n(this->Origin, 3, options.origin);
  std::copy_n(this->Normal, 3, options.normal);
  options.cap = static_cast<hcmap_cap>(this->Cap);
  options.tolerance = this->Tolerance;
  options.remesh = this->Remesh;
  options.edge_length = this->EdgeLength;
  options.balance = this->Balance;
  options.fields = fields;
  options.piece = provenance->GetPiece();
  options.piece_count = provenance->GetPieceCount();
  options.progress = vtkSplineBridge::Progress(this);

  hcmap_dataset* slice = nullptr;
  hcmap_error error{};
  if (hcmap_slice_extract(provenance->GetModel()->Get(), &options, &slice, &error) != HCMAP_OK)
  {
    this->Refuse(error);
  }
  return slice;
}

//------------------------------------------------------------------------------
void vtkSplineSlice::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Origin: " << this->Origin[0] << " " << this->Origin[1] << " " << this->Origin[2]
     << "\n";
  os << indent << "Normal: " << this->Normal[0] << " " << this->Normal[1] << " " << this->Normal[2]
     << "\n";
  os << indent << "Cap: " << this->Cap << "\n";
  os << indent << "Tolerance: " << this->Tolerance << "\n";
  os << indent << "Remesh: " << this->Remesh << "\n";
  os << indent << "EdgeLength: " << this->EdgeLength << "\n";
  os << indent << "Balance: " << this->Balance << "\n";
}
