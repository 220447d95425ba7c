<xml>
 <Geometry type="RationalTHBSpline2" id="0">
  <Basis type="RationalTHBSplineBasis2">
   <Basis type="THBSplineBasis2">
    <Basis type="TensorBSplineBasis2">
     <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
     <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
    </Basis>
    <box level="1">0 0 2 2</box>
   </Basis>
   <weights>3 3 3 3  3 3 3 3  3 3 3 3</weights>
  </Basis>
  <coefs geoDim="2">
   0 0  0.5 0  1.5 0.5  2 1
   0 0.25  0.5 0.25  1.5 0.75  2 1.25
   0 0.5  0.5 0.5  1.5 1.0  2 1.5
  </coefs>
 </Geometry>
</xml>
