/**
 * @class   vtkSplineIntegrate
 * @brief   integrate the true splines over a region
 *
 * As vtkIntegrateAttributes does, gives one vertex with the integral of each field as point data,
 * and the region's "Volume", "Area", "Length" or "Count" as cell data. Each rank integrates its
 * piece, and the global controller adds them up on the first.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplineIntegrate_h
#define vtkSplineIntegrate_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineIntegrate : public vtkSplineModelFilter
{
public:
  static vtkSplineIntegrate* New();
  vtkTypeMacro(vtkSplineIntegrate, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Regions
  {
    DOMAIN_REGION = 0, ///< Some math.h take the plain name.
    BOUNDARY,
    ABOVE,    ///< Where Field is at least Value.
    BELOW,    ///< The rest of the domain.
    LEVEL_SET ///< Where Field is Value.
  };

  ///@{
  /**
   * One of Regions. The default is the domain.
   */
  vtkSetClampMacro(Region, int, DOMAIN_REGION, LEVEL_SET);
  vtkGetMacro(Region, int);
  ///@}

  ///@{
  /**
   * The field that bounds the region; a vector by its magnitude. The default is the model's first.
   * Of SetInputArrayToProcess, only the name matters.
   */
  vtkSetStringMacro(Field);
  vtkGetStringMacro(Field);
  using Superclass::SetInputArrayToProcess;
  void SetInputArrayToProcess(int, int, int, int, const char* name) override
  {
    this->SetField(name);
  }
  ///@}

  ///@{
  /**
   * The default is 0.
   */
  vtkSetMacro(Value, double);
  vtkGetMacro(Value, double);
  ///@}

  ///@{
  /**
   * For BOUNDARY, the name of a part of it. By default it is all.
   */
  vtkSetStringMacro(BoundaryName);
  vtkGetStringMacro(BoundaryName);
  ///@}

  ///@{
  /**
   * The error allowed, as a share of the integral of the absolute value. The default is 1e-8.
   */
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  vtkSplineIntegrate(const vtkSplineIntegrate&) = delete;
  void operator=(const vtkSplineIntegrate&) = delete;

protected:
  vtkSplineIntegrate() = default;
  ~vtkSplineIntegrate() override;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  char* Field = nullptr;
  char* BoundaryName = nullptr;
  int Region = DOMAIN_REGION;
  double Value = 0;
  double Tolerance = 1e-8;
};

#endif
