#include "vtkSMSplineLevelSetProxy.h"

#include "vtkCommand.h"
#include "vtkObjectFactory.h"
#include "vtkSMProperty.h"
#include "vtkSMProxyManager.h"
#include "vtkSMSessionProxyManager.h"
#include "vtkSMUncheckedPropertyHelper.h"
#include "vtkSplineLevelSet.h"

namespace
{
constexpr double Unset = -1e300; // SliderValue's default in Filters.xml
}

vtkStandardNewMacro(vtkSMSplineLevelSetProxy);

//------------------------------------------------------------------------------
int vtkSMSplineLevelSetProxy::ReadXMLAttributes(
  vtkSMSessionProxyManager* manager, vtkPVXMLElement* element)
{
  // The observer holds no reference, and falls silent when this proxy is gone.
  manager->AddObserver(vtkCommand::RegisterEvent, this, &vtkSMSplineLevelSetProxy::OnRegister);
  return this->Superclass::ReadXMLAttributes(manager, element);
}

//------------------------------------------------------------------------------
// By now a script or a state has set what it wants to, and the rest has its defaults.
void vtkSMSplineLevelSetProxy::OnRegister(vtkObject*, unsigned long, void* information)
{
  using Self = vtkSMSplineLevelSetProxy;
  if (this->IsRegistered ||
    static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(information)->Proxy != this)
  {
    return;
  }
  this->IsRegistered = true;
  const vtkSMPropertyHelper slider(this, "SliderValue");
  const vtkSMPropertyHelper values(this, "Values");
  const double value = values.GetNumberOfElements() > 0 ? values.GetAsDouble() : 0;
  if (slider.GetAsDouble() == ::Unset)
  {
    this->MoveSlider(value);
  }
  this->SliderFollows = this->SliderIsInUse() || slider.GetAsDouble() == value;
  this->RenameMagnitude();
  this->GetProperty("Component")
    ->AddObserver(vtkCommand::ModifiedEvent, this, &Self::RenameMagnitude);
  this->GetProperty("SliderValue")->AddObserver(vtkCommand::ModifiedEvent, this, &Self::NoteSlider);
  this->GetProperty("Values")->AddObserver(
    vtkCommand::UncheckedPropertyModifiedEvent, this, &Self::FollowValues);
  this->UpdateVTKObjects();
}

//------------------------------------------------------------------------------
bool vtkSMSplineLevelSetProxy::SliderIsInUse()
{
  return vtkSMUncheckedPropertyHelper(this, "UseSlider").GetAsInt() != 0;
}

//------------------------------------------------------------------------------
void vtkSMSplineLevelSetProxy::MoveSlider(double value)
{
  vtkSMPropertyHelper(this, "SliderValue").Set(value);
  this->SliderFollows = true;
}

//------------------------------------------------------------------------------
void vtkSMSplineLevelSetProxy::NoteSlider()
{
  this->SliderFollows = this->SliderIsInUse();
}

//------------------------------------------------------------------------------
void vtkSMSplineLevelSetProxy::FollowValues()
{
  const vtkSMUncheckedPropertyHelper values(this, "Values");
  if (this->SliderFollows && !this->SliderIsInUse() && values.GetNumberOfElements() > 0)
  {
    this->MoveSlider(values.GetAsDouble());
  }
}

//------------------------------------------------------------------------------
void vtkSMSplineLevelSetProxy::RenameMagnitude()
{
  vtkSMPropertyHelper component(this, "Component");
  if (component.GetAsInt() == -1)
  {
    component.Set(vtkSplineLevelSet::MAGNITUDE_IN_PANEL);
  }
}
