/**
 * @class   vtkSplineProbe
 * @brief   sample the true splines at the points of any dataset
 *
 * The input is what vtkSplineModelFilter takes. The output has the points and cells of the source,
 * with the fields and "vtkValidPointMask". Outside the model the fields are NaN. An image as the
 * source gives one for volume rendering.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplineProbe_h
#define vtkSplineProbe_h

#include "vtkDataSetAlgorithm.h"
#include "vtkHierarchicalSplineFiltersModule.h" // For export macro

#include <string> // For Sample

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineProbe : public vtkDataSetAlgorithm
{
public:
  static vtkSplineProbe* New();
  vtkTypeMacro(vtkSplineProbe, vtkDataSetAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /**
   * The dataset whose points are sampled.
   */
  void SetSourceConnection(vtkAlgorithmOutput* source) { this->SetInputConnection(1, source); }
  void SetSourceData(vtkDataObject* source) { this->SetInputDataObject(1, source); }
  ///@}

  ///@{
  /**
   * How far a point may be from the model, as a share of the diagonal of its bounding box. The
   * nearest point of the model stands for it. The default is 1e-9.
   */
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  vtkSplineProbe(const vtkSplineProbe&) = delete;
  void operator=(const vtkSplineProbe&) = delete;

protected:
  vtkSplineProbe();
  ~vtkSplineProbe() override = default;

  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string Sample(vtkDataSet* input, vtkDataSet* source, vtkDataSet* output);

  double Tolerance = 1e-9;
};

#endif
