<xml>
 <Basis type="THBSplineBasis2">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <box level="20">0 0 1048576 1048576</box>
 </Basis>
</xml>
