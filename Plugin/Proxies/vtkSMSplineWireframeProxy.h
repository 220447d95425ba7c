/**
 * @class   vtkSMSplineWireframeProxy
 * @brief   start a wireframe in a solid colour
 *
 * ParaView would give the lines the colours of the surface that they lie on, where they could not
 * be seen.
 */

#ifndef vtkSMSplineWireframeProxy_h
#define vtkSMSplineWireframeProxy_h

#include "vtkHierarchicalSplineProxiesModule.h" // For export macro
#include "vtkSMSourceProxy.h"

class VTKHIERARCHICALSPLINEPROXIES_EXPORT vtkSMSplineWireframeProxy : public vtkSMSourceProxy
{
public:
  static vtkSMSplineWireframeProxy* New();
  vtkTypeMacro(vtkSMSplineWireframeProxy, vtkSMSourceProxy);

  vtkSMSplineWireframeProxy(const vtkSMSplineWireframeProxy&) = delete;
  void operator=(const vtkSMSplineWireframeProxy&) = delete;

protected:
  vtkSMSplineWireframeProxy() = default;
  ~vtkSMSplineWireframeProxy() override = default;

  int ReadXMLAttributes(vtkSMSessionProxyManager* manager, vtkPVXMLElement* element) override;

private:
  void OnRegister(vtkObject*, unsigned long, void* information);
};

#endif
