/**
 * @class   vtkSMSplineLevelSetProxy
 * @brief   keep the level set's panel in step with itself
 *
 * The slider stays at the first of Values, unless it was set for later use, and a Component of -1
 * becomes the number for which ParaView has the range of the magnitude.
 */

#ifndef vtkSMSplineLevelSetProxy_h
#define vtkSMSplineLevelSetProxy_h

#include "vtkHierarchicalSplineProxiesModule.h" // For export macro
#include "vtkSMSourceProxy.h"

class VTKHIERARCHICALSPLINEPROXIES_EXPORT vtkSMSplineLevelSetProxy : public vtkSMSourceProxy
{
public:
  static vtkSMSplineLevelSetProxy* New();
  vtkTypeMacro(vtkSMSplineLevelSetProxy, vtkSMSourceProxy);

  vtkSMSplineLevelSetProxy(const vtkSMSplineLevelSetProxy&) = delete;
  void operator=(const vtkSMSplineLevelSetProxy&) = delete;

protected:
  vtkSMSplineLevelSetProxy() = default;
  ~vtkSMSplineLevelSetProxy() override = default;

  int ReadXMLAttributes(vtkSMSessionProxyManager* manager, vtkPVXMLElement* element) override;

private:
  void OnRegister(vtkObject*, unsigned long, void* information);
  bool SliderIsInUse();
  void MoveSlider(double value);
  void NoteSlider();
  void FollowValues();
  void RenameMagnitude();

  bool IsRegistered = false;
  bool SliderFollows = false;
};

#endif
