<xml>
 <Geometry type="TensorBSpline2" id="0">
  <Basis>
   <Basis><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">
   0 0    1 0    2 1
   0 0.5  1 0.5  2 1.5
  </coefs>
 </Geometry>
</xml>
