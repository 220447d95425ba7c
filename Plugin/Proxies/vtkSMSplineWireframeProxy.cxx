#include "vtkSMSplineWireframeProxy.h"

#include "vtkCommand.h"
#include "vtkObjectFactory.h"
#include "vtkSMProperty.h"
#include "vtkSMPropertyHelper.h"
#include "vtkSMProxyManager.h"
#include "vtkSMSessionProxyManager.h"

vtkStandardNewMacro(vtkSMSplineWireframeProxy);

//------------------------------------------------------------------------------
int vtkSMSplineWireframeProxy::ReadXMLAttributes(
  vtkSMSessionProxyManager* manager, vtkPVXMLElement* element)
{
  // The observer holds no reference, and falls silent when this proxy is gone.
  manager->AddObserver(vtkCommand::RegisterEvent, this, &vtkSMSplineWireframeProxy::OnRegister);
  return this->Superclass::ReadXMLAttributes(manager, element);
}

//------------------------------------------------------------------------------
void vtkSMSplineWireframeProxy::OnRegister(vtkObject*, unsigned long, void* information)
{
  vtkSMProxy* display =
    static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(information)->Proxy;
  if (display && display->GetProperty("ColorArrayName") &&
    vtkSMPropertyHelper(display, "Input", true).GetAsProxy() == this &&
    !this->GetSessionProxyManager()->GetInLoadXMLState())
  {
    vtkSMPropertyHelper(display, "ColorArrayName").Set(4, "");
  }
}
