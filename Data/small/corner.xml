<xml>
 <Geometry type="THBSpline3" label="geometry">
  <Basis type="THBSplineBasis3">
   <Basis type="TensorBSplineBasis3">
    <Basis type="BSplineBasis"><KnotVector degree="1">0 0 0.5 1 1</KnotVector></Basis>
    <Basis type="BSplineBasis"><KnotVector degree="1">0 0 0.5 1 1</KnotVector></Basis>
    <Basis type="BSplineBasis"><KnotVector degree="1">0 0 0.5 1 1</KnotVector></Basis>
   </Basis>
   <box level="1">0 0 0 2 2 2</box>
  </Basis>
  <coefs geoDim="3">
   0.5 0 0  1 0 0  0 0.5 0  0.5 0.5 0  1 0.5 0  0 1 0
   0.5 1 0  1 1 0  0 0 0.5  0.5 0 0.5  1 0 0.5  0 0.5 0.5
   0.5 0.5 0.5  1 0.5 0.5  0 1 0.5  0.5 1 0.5  1 1 0.5  0 0 1
   0.5 0 1  1 0 1  0 0.5 1  0.5 0.5 1  1 0.5 1  0 1 1
   0.5 1 1  1 1 1  0 0 0  0.25 0 0  0 0.25 0  0.25 0.25 0
   0 0 0.25  0.25 0 0.25  0 0.25 0.25  0.25 0.25 0.25
  </coefs>
 </Geometry>
 <Geometry type="TensorBSpline3" label="f">
  <Basis type="TensorBSplineBasis3">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="1">
   -0.4 -0.4 0.6 -0.4 -0.4 0.6 0.6 0.6 1.6
   -0.4 -0.4 0.6 -0.4 -0.4 0.6 0.6 0.6 1.6
   0.6 0.6 1.6 0.6 0.6 1.6 1.6 1.6 2.6
  </coefs>
 </Geometry>
</xml>
