/**
 * @class   vtkSplineSeriesReader
 * @brief   hand a whole file series to vtkHierarchicalSplineReader
 *
 * The superclass would show that reader one file at a time, but it needs them all to pair other
 * files with the steps, and to tell which stay the same.
 */

#ifndef vtkSplineSeriesReader_h
#define vtkSplineSeriesReader_h

#include "vtkFileSeriesReader.h"
#include "vtkHierarchicalSplineProxiesModule.h" // For export macro

class vtkHierarchicalSplineReader;

class VTKHIERARCHICALSPLINEPROXIES_EXPORT vtkSplineSeriesReader : public vtkFileSeriesReader
{
public:
  static vtkSplineSeriesReader* New();
  vtkTypeMacro(vtkSplineSeriesReader, vtkFileSeriesReader);

  void AddFileName(const char* fileName) override;
  void RemoveAllFileNames() override;
  const char* GetCurrentFileName();

  int ProcessRequest(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  vtkSplineSeriesReader(const vtkSplineSeriesReader&) = delete;
  void operator=(const vtkSplineSeriesReader&) = delete;

protected:
  vtkSplineSeriesReader() = default;
  ~vtkSplineSeriesReader() override = default;

private:
  vtkHierarchicalSplineReader* GetSplineReader();
};

#endif
