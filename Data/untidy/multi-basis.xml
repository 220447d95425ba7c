<xml>
 <Basis type="TensorBSplineBasis2" id="3">
  <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
  <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
 </Basis>
 <Basis type="TensorBSplineBasis2" id="4">
  <Basis type="BSplineBasis"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
  <Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
 </Basis>
 <MultiBasis parDim="2">
  <patches type="id_range">3 4</patches>
  <interfaces>3 4 4 3  0 1  1 0</interfaces>
  <boundary>3 3  4 4</boundary>
 </MultiBasis>
</xml>
