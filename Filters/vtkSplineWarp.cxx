#include "vtkSplineWarp.h"

#include "vtkDataArray.h"
#include "vtkDataSet.h"
#include "vtkObjectFactory.h"
#include "vtkPointData.h"
#include "vtkSplineBridge.h"

#include <hcmap/formula.h>

vtkStandardNewMacro(vtkSplineWarp);

//------------------------------------------------------------------------------
vtkSplineWarp::~vtkSplineWarp()
{
  delete[] this->Vectors;
}

//------------------------------------------------------------------------------
hcmap_model* vtkSplineWarp::Derive(vtkDataSet* input, const hcmap_model* model, hcmap_error* error)
{
  const char* vectors = this->Vectors ? this->Vectors : "";
  vtkPointData* data = input->GetPointData();
  vtkDataArray* active = data->GetVectors() ? data->GetVectors() : data->GetScalars();
  if (!*vectors && active && active->GetName())
  {
    vectors = active->GetName();
  }
  const hcmap_progress progress = vtkSplineBridge::Progress(this);
  hcmap_model* result = nullptr;
  hcmap_model_warp(model, vectors, this->ScaleFactor, &progress, &result, error);
  return result;
}

//------------------------------------------------------------------------------
void vtkSplineWarp::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Vectors: " << (this->Vectors ? this->Vectors : "(none)") << "\n";
  os << indent << "ScaleFactor: " << this->ScaleFactor << "\n";
}
