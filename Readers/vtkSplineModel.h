/**
 * @class   vtkSplineModel
 * @brief   a reference-counted hcmap_model
 *
 * Lets a reader and the data that it has produced share one model, which never changes.
 */

#ifndef vtkSplineModel_h
#define vtkSplineModel_h

#include "vtkHierarchicalSplineReadersModule.h" // For export macro
#include "vtkObject.h"
#include "vtkSmartPointer.h" // For Adopt

#include <hcmap/model.h> // For hcmap_model

#include <string> // For names
#include <vector> // For lists of names

class vtkInformationObjectBaseKey;

class VTKHIERARCHICALSPLINEREADERS_EXPORT vtkSplineModel : public vtkObject
{
public:
  vtkTypeMacro(vtkSplineModel, vtkObject);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /**
   * Take over a model, to destroy it with the last reference.
   */
  static vtkSmartPointer<vtkSplineModel> Adopt(hcmap_model* model);

  /**
   * The model, for use with the C interface.
   */
  const hcmap_model* Get() const { return this->Model; }

  std::vector<std::string> GetFieldNames() const;
  std::vector<std::string> GetGeometryChoices() const;
  std::vector<std::string> GetWarnings() const;

  /**
   * Set on each point array that samples a field of a model, so that ParaView can offer just those.
   */
  static vtkInformationObjectBaseKey* FIELD_OF();

  vtkSplineModel(const vtkSplineModel&) = delete;
  void operator=(const vtkSplineModel&) = delete;

protected:
  vtkSplineModel() = default;
  ~vtkSplineModel() override;

private:
  static vtkSplineModel* New();

  hcmap_model* Model = nullptr;
};

#endif
