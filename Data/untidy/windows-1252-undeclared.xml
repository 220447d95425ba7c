<?xml version="1.0" encoding="UTF-8"?>
<xml>
 <Geometry type="TensorBSpline2" id="0">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">
   0 0    1 0    2 1
   0 0.5  1 0.5  2 1.5
  </coefs>
 </Geometry>
 <MultiPatch parDim="2">
  <patches type="id_range">0 0</patches>
 </MultiPatch>
 <Geometry type="TensorBSpline2" id="1">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="1">0 0.5 1  3 3.5 4</coefs>
 </Geometry>
 <MultiPatch parDim="2" label="Température €">
  <patches type="id_range">1 1</patches>
 </MultiPatch>
</xml>
