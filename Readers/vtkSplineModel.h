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

#include <hcmap/series.h> // For hcmap_model and hcmap_series

#include <memory> // For std::shared_ptr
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
   * Read a step of a series. Null on failure.
   */
  static vtkSmartPointer<vtkSplineModel> Read(const std::shared_ptr<hcmap_series>& series, int step,
    hcmap_progress progress, hcmap_error* error);
  int GetStep() const { return this->Step; }

  /**
   * This model, unless only that of all steps at once has the field, such as "T_2".
   */
  vtkSplineModel* WithField(const char* name);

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

  bool HasField(const char* name) const;

  hcmap_model* Model = nullptr;
  std::shared_ptr<hcmap_series> Series;
  int Step = 0;
  vtkSmartPointer<vtkSplineModel> Merged;
};

#endif
