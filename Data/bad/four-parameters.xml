<xml>
 <Geometry type="TensorBSpline4"/>
</xml>
