<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SplineLevelSetProxy name="SplineLevelSet" label="Spline Level Set" class="vtkSplineLevelSet">
      <Documentation short_help="Extract a watertight level set of a spline field."
                     long_help="Extract watertight level sets of a field of a hierarchical spline.">
        Gives surfaces in a volume and curves on a surface, from the splines that the Hierarchical
        Spline Reader has read. They have no cracks where levels or patches meet, and face the
        higher values. Filters in between may add arrays, but not move or remove cells.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <InputArrayDomain name="fields" attribute_type="point" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <StringVectorProperty name="Field" command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="fields"
                         key_locations="vtkSplineModel" key_names="FIELD_OF"
                         key_strategies="NEED_KEY">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The spline field whose level set is wanted.</Documentation>
      </StringVectorProperty>

      <!-- ParaView gives the range of a magnitude for a component beyond the last, so the proxy
           turns -1 into a number that no field reaches. -->
      <IntVectorProperty name="Component" command="SetComponent"
                         number_of_elements="1" default_values="1024">
        <EnumerationDomain name="enum">
          <Entry value="1024" text="Magnitude" />
          <Entry value="0" text="X" />
          <Entry value="1" text="Y" />
          <Entry value="2" text="Z" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>For a field with several components, its magnitude or one of them, counted
        from 0. A scalar field is taken as it is.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   index="4" number_of_components="1" inverse="1" />
        </Hints>
      </IntVectorProperty>

      <!-- ParaView gives a slider only to a property that cannot be a list. -->
      <IntVectorProperty name="UseSlider" label="Use Slider" command="SetUseSlider"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Take a single value from a slider, in place of the list. With Auto Apply, the
        level set follows the slider.</Documentation>
      </IntVectorProperty>

      <!-- No default: a script that asked for just that value would be taken to have asked for
           nothing, and get the middle of the range. -->
      <DoubleVectorProperty name="Values" command="SetValue" set_number_command="SetNumberOfValues"
                            repeat_command="1" use_index="1" number_of_elements="0"
                            number_of_elements_per_command="1" animateable="1">
        <ArrayRangeDomain name="scalar_range">
          <RequiredProperties>
            <Property name="Input" function="Input" />
            <Property name="Field" function="ArraySelection" />
            <Property name="Component" function="ComponentSelection" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>One or more contour values. The cell array ValueIndex says which of them a cell
        belongs to.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="UseSlider" value="0" />
        </Hints>
      </DoubleVectorProperty>

      <!-- The default stands for "not set", which the proxy replaces by the first of Values. -->
      <DoubleVectorProperty name="SliderValue" label="Slider Value" command="SetSliderValue"
                            number_of_elements="1" default_values="-1e300" animateable="1">
        <ArrayRangeDomain name="scalar_range">
          <RequiredProperties>
            <Property name="Input" function="Input" />
            <Property name="Field" function="ArraySelection" />
            <Property name="Component" function="ComponentSelection" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>The contour value, while Use Slider is on. It starts from the first of
        Values.</Documentation>
        <Hints>
          <NoDefault />
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="UseSlider" value="1" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Exact" />
          <Entry value="1" text="Linear" />
        </EnumerationDomain>
        <Documentation>Exact: points lie on the true spline, and facets within Tolerance of it.
        Linear: interpolates along the mesh's own edges, which is quicker but misses whatever slips
        between vertices.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance"
                            number_of_elements="1" default_values="0.001">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How far a facet may be from the true surface, as a share of the diagonal of
        the model's bounding box.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="0" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Cap" command="SetCap" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None" />
          <Entry value="1" text="Above" />
          <Entry value="2" text="Below" />
        </EnumerationDomain>
        <Documentation>Close the solid where the field is above or below the value with the domain's
        boundary, facing outwards. On a surface this gives the filled region. The cell array Cap
        marks the added cells.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Search" command="SetSearch" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="All" />
          <Entry value="1" text="Seed" />
        </EnumerationDomain>
        <Documentation>All: every component of the level set. Seed: only the one nearest Seed
        Point.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="SeedPoint" label="Seed Point" command="SetSeedPoint"
                            number_of_elements="3" default_values="0 0 0">
        <Documentation>A point near the wanted component.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Search" value="1" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Triangulate" command="SetTriangulate"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Give triangles. Off gives one polygon for each loop round a
        cell.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ResolveFields" label="Resolve Fields" command="SetResolveFields"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Also refine until the facets show every field to 0.2% of its range, for
        colouring.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="0" />
        </Hints>
      </IntVectorProperty>

      <IntVectorProperty name="Remesh" command="SetRemesh" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Give fewer triangles, of a shape that is fit for a mesher such as TetGen. Every
        point stays on the true surface.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="EdgeLength" label="Edge Length" command="SetEdgeLength"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The longest edge, as a share of the diagonal of the model's bounding box. 0
        sets no limit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Remesh" value="1" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Balance" command="SetBalance" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>In a parallel run, share out the elements that are crossed instead of all, so
        that each rank has about as many facets.</Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Contour Values">
        <Property name="UseSlider" />
        <Property name="SliderValue" />
        <Property name="Values" />
      </PropertyGroup>
      <PropertyGroup label="Extraction">
        <Property name="Method" />
        <Property name="Tolerance" />
        <Property name="ResolveFields" />
        <Property name="Cap" />
        <Property name="Remesh" />
        <Property name="EdgeLength" />
        <Property name="Search" />
        <Property name="SeedPoint" />
        <Property name="Triangulate" />
        <Property name="Balance" />
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
      </Hints>
    </SplineLevelSetProxy>

    <SourceProxy name="SplineSlice" label="Spline Slice" class="vtkSplineSlice">
      <Documentation short_help="Slice or clip the true shape with a plane."
                     long_help="Cut the true shape with a plane, or keep one side as a closed solid.">
        The facets show every field to 0.2% of its range.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <DoubleVectorProperty name="Origin" command="SetOrigin" number_of_elements="3"
                            default_values="0 0 0" animateable="1">
        <BoundsDomain name="range" mode="normal" default_mode="mid">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>A point of the plane.</Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Normal" command="SetNormal" number_of_elements="3"
                            default_values="1 0 0" animateable="1">
        <Documentation>The plane's normal, which points to the side that is above.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Cap" command="SetCap" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None" />
          <Entry value="1" text="Above" />
          <Entry value="2" text="Below" />
        </EnumerationDomain>
        <Documentation>Keep one side of the plane as a closed solid. The cell array Cap is 0 on the
        cut, and 1 on the model's own boundary.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance"
                            number_of_elements="1" default_values="0.001">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How far a facet may be from the true shape, as a share of the diagonal of the
        model's bounding box.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Remesh" command="SetRemesh" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool" />
        <Documentation>Give fewer triangles, of a shape that is fit for a mesher such as TetGen. Every
        point stays on the true surface.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="EdgeLength" label="Edge Length" command="SetEdgeLength"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The longest edge, as a share of the diagonal of the model's bounding box. 0
        sets no limit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Remesh" value="1" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Balance" command="SetBalance" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>In a parallel run, share out the elements that are crossed instead of all, so
        that each rank has about as many facets.</Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Plane Parameters" panel_widget="InteractivePlane">
        <Property name="Origin" function="Origin" />
        <Property name="Normal" function="Normal" />
        <Property name="Input" function="Input" />
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
      </Hints>
    </SourceProxy>

    <SplineWireframeProxy name="SplineWireframe" label="Spline Wireframe" class="vtkSplineWireframe">
      <Documentation short_help="Draw a spline's elements, patches or control net."
                     long_help="Draw the curved edges of a spline's elements or patches, or its control net.">
        Gives polylines that follow the geometry that the Hierarchical Spline Reader has read, each
        line once. Filters in between may add arrays, but not move or remove cells.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <IntVectorProperty name="Lines" command="SetLines" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Elements" />
          <Entry value="1" text="Patches" />
          <Entry value="2" text="ControlNet" />
          <Entry value="3" text="Seams" />
        </EnumerationDomain>
        <Documentation>The edges of the elements, the edges of the patches, the geometry's control
        net, or the outline of each place where patches meet. Colour those by Glued to see where a
        model leaks, or by Kind: 0 matching, 1 other knots, 2 reparametrised, 3 partial, 4 gap.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
        <Visibility replace_input="0" />
      </Hints>
    </SplineWireframeProxy>

    <SourceProxy name="SplineCalculator" label="Spline Calculator" class="vtkSplineCalculator">
      <Documentation short_help="Derive a field on the true splines."
                     long_help="Compute gradients, stresses or any formula on the true splines.">
        The result is a field like those of the file: exact at every point, and open to Spline Level
        Set and to later formulas.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <StringVectorProperty name="ResultArrayName" label="Result Array Name"
                            command="SetResultArrayName" number_of_elements="1"
                            default_values="Result">
        <Documentation>The name of the new field.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Function" command="SetFunction" number_of_elements="1"
                            default_values="">
        <Documentation>A formula as in Calculator, which may also use grad, div, curl, laplacian,
        hessian, strain(u), stress(u, E, nu), plane_stress(u, E, nu), von_mises, transpose, trace,
        det, inverse, eigenvalues, identity, normal, jacobian, scaled_jacobian and
        parameters.</Documentation>
        <Hints>
          <PlaceholderText>von_mises(stress(u, 210e3, 0.3))</PlaceholderText>
        </Hints>
      </StringVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="SplineWarp" label="Spline Warp" class="vtkSplineWarp">
      <Documentation short_help="Deform the true splines."
                     long_help="Move the true splines by a field or a formula.">
        Gives the deformed shape, on which every filter for splines works. Fields keep their values.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <StringVectorProperty name="Vectors" command="SetVectors" number_of_elements="1"
                            default_values="">
        <Documentation>A field's name, or a formula as in Spline Calculator. A scalar moves a surface
        along its normal. Left empty, it is the input's first vector field.</Documentation>
        <Hints>
          <PlaceholderText>the first vector field</PlaceholderText>
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="ScaleFactor" label="Scale Factor" command="SetScaleFactor"
                            number_of_elements="1" default_values="1" animateable="1">
        <Documentation>Each point moves by this times Vectors.</Documentation>
      </DoubleVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="SplineProbe" label="Spline Probe" class="vtkSplineProbe">
      <Documentation short_help="Sample the true splines at the points of a dataset."
                     long_help="Sample the true splines at the points of any dataset.">
        The output has the points and cells of Source. Outside the model the fields are NaN, and
        vtkValidPointMask is 0. An image as Source gives one for volume rendering.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <InputProperty name="Source" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkDataSet" />
        </DataTypeDomain>
        <Documentation>The dataset whose points are sampled.</Documentation>
      </InputProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="1e-9" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How far a point may be from the model, as a share of the diagonal of its
        bounding box. The nearest point of the model stands for it, so a larger one projects onto a
        surface or a curve.</Documentation>
      </DoubleVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="SplinePlotOverLine" label="Spline Plot Over Line"
                 class="vtkSplinePlotOverLine">
      <Documentation short_help="Chart the true splines along a line."
                     long_help="Sample the true splines along a line, and chart them.">
        Outside the model the fields are NaN, and the chart has a gap.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <DoubleVectorProperty name="Point1" command="SetPoint1" number_of_elements="3"
                            default_values="0 0 0" animateable="1">
        <BoundsDomain name="range" mode="normal" default_mode="min">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>An end of the line.</Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Point2" command="SetPoint2" number_of_elements="3"
                            default_values="1 1 1" animateable="1">
        <BoundsDomain name="range" mode="normal" default_mode="max">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>An end of the line.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="1"
                         default_values="1000">
        <IntRangeDomain name="range" min="1" />
        <Documentation>The number of segments.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="1e-9" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How far a point may be from the model, as a share of the diagonal of its
        bounding box. The nearest point of the model stands for it, so a larger one projects onto a
        surface or a curve.</Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Line Parameters" panel_widget="InteractiveLine">
        <Property name="Point1" function="Point1WorldPosition" />
        <Property name="Point2" function="Point2WorldPosition" />
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
        <Visibility replace_input="0" />
        <View type="XYChartView" also_show_in_current_view="1" />
        <Plotable />
      </Hints>
    </SourceProxy>

    <SourceProxy name="SplineExtrema" label="Spline Extrema" class="vtkSplineExtrema">
      <Documentation short_help="Find where a spline field is least and greatest."
                     long_help="Find the least and the greatest value of a spline field, and prove them.">
        Gives those two points, with the arrays Value, Patch, Parameters and Bound, which no value of
        the field passes.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <InputArrayDomain name="fields" attribute_type="point" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <StringVectorProperty name="Field" command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="fields"
                         key_locations="vtkSplineModel" key_names="FIELD_OF"
                         key_strategies="NEED_KEY">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The spline field whose extremes are wanted.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent"
                         number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Magnitude" />
          <Entry value="0" text="X" />
          <Entry value="1" text="Y" />
          <Entry value="2" text="Z" />
          <Entry value="3" text="3" />
          <Entry value="4" text="4" />
          <Entry value="5" text="5" />
          <Entry value="6" text="6" />
          <Entry value="7" text="7" />
          <Entry value="8" text="8" />
        </EnumerationDomain>
        <Documentation>For a field with several components, its magnitude or one of them, counted
        from 0. A scalar field is taken as it is.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   index="4" number_of_components="1" inverse="1" />
        </Hints>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
        <Visibility replace_input="0" />
      </Hints>
    </SourceProxy>

    <SourceProxy name="SplineIntegrate" label="Spline Integrate" class="vtkSplineIntegrate">
      <Documentation short_help="Integrate the true splines over a region."
                     long_help="Integrate the true splines over the domain, its boundary, a level set or one side of that.">
        As Integrate Variables does, gives the integral of each field as point data, and the measure
        of the region as cell data.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="spline_model" attribute_type="field" number_of_components="6" />
        <InputArrayDomain name="fields" attribute_type="point" optional="1" />
        <Documentation>The output of a Hierarchical Spline Reader.</Documentation>
      </InputProperty>

      <IntVectorProperty name="Region" command="SetRegion" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Domain" />
          <Entry value="1" text="Boundary" />
          <Entry value="2" text="Above" />
          <Entry value="3" text="Below" />
          <Entry value="4" text="LevelSet" />
        </EnumerationDomain>
        <Documentation>The last three are where Field is above, below or at Value.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Field" command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" animateable="0">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="fields"
                         key_locations="vtkSplineModel" key_names="FIELD_OF"
                         key_strategies="NEED_KEY">
          <RequiredProperties>
            <Property name="Input" function="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>For Above, Below and LevelSet, the field that bounds the region. A vector
        counts by its magnitude.</Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="Value" command="SetValue" number_of_elements="1"
                            default_values="0" animateable="1">
        <Documentation>The value of Field that bounds the region.</Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="BoundaryName" label="Boundary Name" command="SetBoundaryName"
                            number_of_elements="1" default_values="">
        <Documentation>The name of one of the geometry's lists of boundary sides.</Documentation>
        <Hints>
          <PlaceholderText>all of it</PlaceholderText>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Region" value="1" />
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="1e-8" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The error allowed, as a share of the integral of the absolute
        value.</Documentation>
      </DoubleVectorProperty>

      <Hints>
        <ShowInMenu category="Hierarchical Splines" />
        <Visibility replace_input="0" />
        <View type="SpreadSheetView" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
