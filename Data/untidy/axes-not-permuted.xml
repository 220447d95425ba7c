<xml>
 <Geometry type="TensorBSpline2" id="10">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">
   0 0    1 0    2 1
   0 0.5  1 0.5  2 1.5
  </coefs>
 </Geometry>
 <Geometry type="TensorBSpline2" id="11">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">0 0.5  1 0.5  2 1.5  0 1  1 1  2 2</coefs>
 </Geometry>
 <MultiPatch parDim="2">
  <patches type="id_range">10 11</patches>
  <interfaces>10 4 11 3  1 1  1 0</interfaces>
 </MultiPatch>
</xml>
