<xml>
 <Basis type="TensorBSplineBasis2">
  <Basis type="BSplineBasis"><KnotVector degree="1" mode="uniform" csize="1000001"/></Basis>
  <Basis type="BSplineBasis"><KnotVector degree="1" mode="uniform" csize="1000001"/></Basis>
 </Basis>
</xml>
