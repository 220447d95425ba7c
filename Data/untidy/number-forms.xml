<xml>
 <Geometry type="TensorBSpline2" id="0">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">0. .0  +1 0e0  0x1p1 1E+00  0, 5e-1,  0x.8p1 0x0.8  200e-2 1.500000000000000000000000</coefs>
 </Geometry>
</xml>
