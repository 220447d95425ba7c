<xml>
 <Geometry type="THBSpline2">
  <Basis type="HBSplineBasis2">
   <Basis type="TensorBSplineBasis2">
    <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
    <Basis type="BSplineBasis"><KnotVector degree="1">0 0 0.5 1 1</KnotVector></Basis>
   </Basis>
   <box level="1">0 2 2 4</box>
  </Basis>
  <coefs geoDim="2">
   0 0      1 0        2 1
   0 0.25   1 0.25     2 1.25
   0 0.375  0.5 0.375  1.5 0.875  2 1.375
   0 0.5    0.5 0.5    1.5 1      2 1.5
  </coefs>
 </Geometry>
</xml>
