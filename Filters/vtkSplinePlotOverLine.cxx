#include "vtkSplinePlotOverLine.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/measure.h>

vtkStandardNewMacro(vtkSplinePlotOverLine);

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplinePlotOverLine::Extract(
  vtkDataSet*, const vtkSplineProvenance* provenance, bool* fields)
{
  if (provenance->GetPiece() > 0)
  {
    return nullptr;
  }
  const int64_t count = int64_t{ this->Resolution } + 1;
  std::vector<double> points(3 * count);
  for (int64_t i = 0; i < count; ++i)
  {
    const double t = static_cast<double>(i) / this->Resolution;
    for (int k = 0; k < 3; ++k)
    {
      points[3 * i + k] = (1 - t) * this->Point1[k] + t * this->Point2[k];
    }
  }

  hcmap_probe_options options;
  hcmap_probe_options_init(&options, sizeof options);
  options.tolerance = this->Tolerance;
  options.fields = fields;
  options.as_line = true;
  options.progress = vtkSplineBridge::Progress(this);

  const hcmap_model* model = provenance->GetModel()->Get();
  hcmap_dataset* line = nullptr;
  hcmap_error error{};
  if (hcmap_probe_extract(model, &options, count, points.data(), &line, &error) != HCMAP_OK)
  {
    this->Refuse(error);
  }
  return line;
}

//------------------------------------------------------------------------------
void vtkSplinePlotOverLine::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Point1: " << this->Point1[0] << " " << this->Point1[1] << " " << this->Point1[2]
     << "\n";
  os << indent << "Point2: " << this->Point2[0] << " " << this->Point2[1] << " " << this->Point2[2]
     << "\n";
  os << indent << "Resolution: " << this->Resolution << "\n";
  os << indent << "Tolerance: " << this->Tolerance << "\n";
}
