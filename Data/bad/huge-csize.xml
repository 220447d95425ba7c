<xml>
 <Basis type="TensorBSplineBasis2">
  <Basis type="BSplineBasis"><KnotVector degree="1" mode="uniform" csize="1000000000000"/></Basis>
  <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
 </Basis>
</xml>
