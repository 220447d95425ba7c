<?xml version="1.0" encoding="UTF-8"?>
<!--This file was created by G+Smo 26.9.0-->
<xml>
 <Geometry type="BSpline" id="0">
  <Basis type="BSplineBasis">
   <KnotVector degree="2">-0.5 -0.3 0 0.2 0.5 0.7 1 1.2 1.5 </KnotVector>
  </Basis>
  <coefs geoDim="2">
   0.9365660834742939 0.3876742119556893 
   0.1647826520660035 0.8769328933290108 
   0.8947284968868684 0.04826559500189531 
   0.1982240308394824 0.6362836535994598 
   0.9365660834742939 0.3876742119556893 
   0.1647826520660035 0.8769328933290108 
  </coefs>
 </Geometry>
 <MultiPatch parDim="1" id="1" label="geometry">
  <patches type="id_range">0 0</patches>
  <interfaces>0 1 0 2 0 0
  </interfaces>
 </MultiPatch>
</xml>

