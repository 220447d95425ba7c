#include "vtkSplineSeriesReader.h"

#include "vtkDemandDrivenPipeline.h"
#include "vtkHierarchicalSplineReader.h"
#include "vtkInformation.h"
#include "vtkNew.h"
#include "vtkObjectFactory.h"
#include "vtkStringArray.h"
#include "vtkVersionMacros.h"

#include <vtksys/SystemTools.hxx>

vtkStandardNewMacro(vtkSplineSeriesReader);

//------------------------------------------------------------------------------
vtkHierarchicalSplineReader* vtkSplineSeriesReader::GetSplineReader()
{
  return vtkHierarchicalSplineReader::SafeDownCast(this->Reader);
}

//------------------------------------------------------------------------------
void vtkSplineSeriesReader::AddFileName(const char* fileName)
{
  this->Superclass::AddFileName(fileName);
  vtkNew<vtkStringArray> files;
  std::vector<double> times;
  this->UseJsonMetaFile = fileName && vtksys::SystemTools::StringEndsWith(fileName, ".series");
  if (!this->UseJsonMetaFile)
  {
    this->GetSplineReader()->AddFileName(fileName);
  }
  else if (this->ReadMetaDataFile(fileName, files, times))
  {
    for (size_t i = 0; i < static_cast<size_t>(files->GetNumberOfValues()); ++i)
    {
      this->GetSplineReader()->AddFileName(files->GetValue(static_cast<vtkIdType>(i)).c_str(),
        i < times.size() ? times[i] : static_cast<double>(i));
    }
  }
}

//------------------------------------------------------------------------------
void vtkSplineSeriesReader::RemoveAllFileNames()
{
  this->Superclass::RemoveAllFileNames();
  this->GetSplineReader()->RemoveAllFileNames();
}

//------------------------------------------------------------------------------
const char* vtkSplineSeriesReader::GetCurrentFileName()
{
  return this->GetSplineReader()->GetCurrentFileName();
}

//------------------------------------------------------------------------------
int vtkSplineSeriesReader::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  const bool succeeds =
    this->Reader && this->Reader->ProcessRequest(request, inputVector, outputVector);
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 0)
  // It is this algorithm's executive that must know the output to be unfinished.
  if (succeeds && request->Has(vtkDemandDrivenPipeline::REQUEST_DATA()))
  {
    this->SetAbortOutput(this->Reader->GetAbortOutput());
  }
#endif
  return succeeds;
}
