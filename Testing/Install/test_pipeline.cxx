// What the C++ classes owe to any VTK's pipeline. Run with VTK_SMP_MAX_THREADS=1: test_pipeline
// FILE

#include <vtkCommand.h>
#include <vtkHierarchicalSplineReader.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSplineLevelSet.h>
#include <vtkVersionMacros.h>

#include <hcmap/base.h>

#include <cstdlib>
#include <iostream>

namespace {
struct Canceller {
  vtkAlgorithm *Algorithm;
  int ThreadLimit;

  void OnProgress() {
    if (this->Algorithm->GetProgress() > 0 && !this->Algorithm->GetAbortExecute()) {
      this->ThreadLimit = hcmap_limit_threads(1);
      this->Algorithm->SetAbortExecute(1);
    }
  }
};

bool Holds(bool fact, const char *sentence) {
  std::cout << (fact ? "ok: " : "FAILED: ") << sentence << "\n";
  return fact;
}
} // namespace

int main(int, char *argv[]) {
  vtkNew<vtkHierarchicalSplineReader> reader;
  reader->SetFileName(argv[1]);
  reader->SetMeshTypeToBoundary();
  vtkNew<vtkSplineLevelSet> levelSet;
  levelSet->SetInputConnection(reader->GetOutputPort());
  levelSet->SetValue(0, 0);

  Canceller canceller{levelSet, 0};
  levelSet->AddObserver(vtkCommand::ProgressEvent, &canceller, &Canceller::OnProgress);
  levelSet->Update();
  bool passes = Holds(levelSet->GetOutput()->GetNumberOfCells() == 0, "an abort leaves nothing");
  passes &= Holds(canceller.ThreadLimit == 1, "the limit of threads holds during an update");
  passes &= Holds(hcmap_limit_threads(0) == 0, "and not after it");

  levelSet->RemoveAllObservers();
#if VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 3, 0)
  levelSet->Modified();
#endif
  levelSet->Update();
  passes &= Holds(levelSet->GetOutput()->GetNumberOfCells() > 0, "the next update does the work");
  return passes ? EXIT_SUCCESS : EXIT_FAILURE;
}
