#include "vtkSplineCalculator.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"

#include <hcmap/formula.h>

vtkStandardNewMacro(vtkSplineCalculator);

//------------------------------------------------------------------------------
vtkSplineCalculator::vtkSplineCalculator()
{
  this->vtkSplineCalculator::SetResultArrayName("Result");
}

//------------------------------------------------------------------------------
vtkSplineCalculator::~vtkSplineCalculator()
{
  delete[] this->Function;
  delete[] this->ResultArrayName;
}

//------------------------------------------------------------------------------
hcmap_model* vtkSplineCalculator::Derive(vtkDataSet*, const hcmap_model* model, hcmap_error* error)
{
  hcmap_model* result = nullptr;
  if (this->Function && *this->Function)
  {
    const char* name = this->ResultArrayName ? this->ResultArrayName : "";
    const hcmap_progress progress = vtkSplineBridge::Progress(this);
    hcmap_model_calculate(model, name, this->Function, &progress, &result, error);
  }
  return result;
}

//------------------------------------------------------------------------------
bool vtkSplineCalculator::IsResult(const char* name) const
{
  return std::string(name) == this->ResultArrayName;
}

//------------------------------------------------------------------------------
void vtkSplineCalculator::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Function: " << (this->Function ? this->Function : "(none)") << "\n";
  os << indent << "ResultArrayName: " << (this->ResultArrayName ? this->ResultArrayName : "(none)")
     << "\n";
}
