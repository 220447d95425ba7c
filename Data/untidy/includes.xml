<xml>
 <xmlfile id="0">parts/shape.xml</xmlfile>
 <xmlfile label="heat">
  parts\values.xml
 </xmlfile>
 <xmlfile>./parts/../parts/shape.xml</xmlfile>
 <MultiPatch parDim="2">
  <patches type="id_range">5 5</patches>
 </MultiPatch>
</xml>
