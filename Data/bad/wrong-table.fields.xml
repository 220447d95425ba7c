<xml>
 <MultiPatch parDim="2">
  <patches type="id_range">0 0</patches>
 </MultiPatch>
 <Matrix id="10" rows="1" cols="3">3 0 0</Matrix>
 <Geometry type="TensorBSpline2" id="0">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="1">0 0.5 1  3 3.5 4</coefs>
 </Geometry>
</xml>
