// Prints the size of a level set and the volume that it encloses: LevelSet FILE FIELD VALUE

#include <vtkHierarchicalSplineReader.h>
#include <vtkMassProperties.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSplineLevelSet.h>

#include <cstdlib>
#include <iomanip>
#include <iostream>

int main(int argc, char* argv[])
{
  if (argc != 4)
  {
    std::cerr << "usage: " << argv[0] << " FILE FIELD VALUE\n";
    return EXIT_FAILURE;
  }

  vtkNew<vtkHierarchicalSplineReader> reader;
  reader->SetFileName(argv[1]);
  reader->SetMeshTypeToBoundary(); // The cheapest. The level set does not depend on it.

  vtkNew<vtkSplineLevelSet> solid;
  solid->SetInputConnection(reader->GetOutputPort());
  solid->SetField(argv[2]);
  solid->SetValue(0, std::strtod(argv[3], nullptr));
  solid->SetCapToBelow();
  solid->Update();
  if (reader->GetErrorCode() || solid->GetErrorCode())
  {
    return EXIT_FAILURE;
  }

  vtkNew<vtkMassProperties> mass;
  mass->SetInputConnection(solid->GetOutputPort());
  std::cout << solid->GetOutput()->GetNumberOfPolys() << " triangles enclose a volume of "
            << std::fixed << std::setprecision(3) << mass->GetVolume() << "\n";
  return EXIT_SUCCESS;
}
