<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="AdaptiveSplineReaderCore" class="vtkHierarchicalSplineReader">
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1">
        <FileListDomain name="files" />
      </StringVectorProperty>

      <StringVectorProperty name="ExtraFiles" label="Extra Files"
                            command="AddExtraFile" clean_command="RemoveAllExtraFiles"
                            repeat_command="1" number_of_elements="0">
        <FileListDomain name="files" />
        <Documentation>More files whose geometry or fields join the model, such as the geometry
        that a series of fields lives on. Files that differ only in a number pair up with the time
        steps.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="GeometryInfo" command="GetGeometryChoices"
                            information_only="1" si_class="vtkSIDataArrayProperty" />
      <StringVectorProperty name="Geometry" command="SetGeometry"
                            number_of_elements="1" default_values="Automatic">
        <StringListDomain name="choices">
          <RequiredProperties>
            <Property name="GeometryInfo" function="ArrayList" />
          </RequiredProperties>
        </StringListDomain>
        <Documentation>Which object in the files is the shape; the others are fields on it.
        Automatic takes the one whose name or form says so, else the first that can be, with a
        warning.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="MeshType" label="Mesh Type" command="SetMeshType"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Conforming" />
          <Entry value="1" text="Elements" />
          <Entry value="2" text="Bezier" />
          <Entry value="3" text="Boundary" />
        </EnumerationDomain>
        <Documentation>Conforming: linear cells without T-junctions, on which Contour, Slice and
        Clip leave no cracks. Elements: one linear cell an element. Bezier: one exact cell an
        element, for display and export. Boundary: the outer surface only, which is the quickest.
        Spline Level Set gives the same result on each.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Subdivisions" command="SetSubdivisions"
                         number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of pieces that an element's edge is cut into. 0 splits each
        element as far as Accuracy needs, within Cell Budget.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="MeshType" values="0 3" />
        </Hints>
      </IntVectorProperty>

      <DoubleVectorProperty name="Accuracy" command="SetAccuracy"
                            number_of_elements="1" default_values="0.002">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How far the cells may be from each field, as a share of its range. The field
        data AccuracyReached gives the bound that holds.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="MeshType" values="0 3" />
          <PropertyWidgetDecorator type="GenericDecorator" mode="enabled_state"
                                   property="Subdivisions" value="0" />
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="CellBudget" label="Cell Budget" command="SetCellBudget"
                         number_of_elements="1" default_values="250000">
        <IntRangeDomain name="range" min="0" />
        <Documentation>The number of cells beyond which no element is split. The worst go
        first.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="MeshType" values="0 3" />
          <PropertyWidgetDecorator type="GenericDecorator" mode="enabled_state"
                                   property="Subdivisions" value="0" />
        </Hints>
      </IntVectorProperty>

      <StringVectorProperty name="PointArrayInfo" information_only="1">
        <ArraySelectionInformationHelper attribute_name="Point" />
      </StringVectorProperty>
      <StringVectorProperty name="PointArrayStatus" label="Point Arrays"
                            command="SetPointArrayStatus" information_property="PointArrayInfo"
                            repeat_command="1" number_of_elements="0"
                            number_of_elements_per_command="2" element_types="2 0">
        <ArraySelectionDomain name="array_list">
          <RequiredProperties>
            <Property name="PointArrayInfo" function="ArrayList" />
          </RequiredProperties>
        </ArraySelectionDomain>
        <Documentation>The fields to evaluate at the mesh's points.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="FindInterfaces" label="Find Interfaces" command="SetFindInterfaces"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Glue patches whose sides meet though the file lists no interface for
        them. A crack or a contact that the file lists stays apart either way.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="SeamTolerance" label="Seam Tolerance" command="SetSeamTolerance"
                            number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The widest gap between sides that is still glued, as a share of the diagonal
        of the model's bounding box. 0 allows for rounding alone.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="SplitJumps" label="Split Jumps" command="SetSplitJumps"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Where a chosen field jumps, give each side its own points. Off keeps the mesh
        in one piece, but gives the cells on one side wrong values.</Documentation>
      </IntVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <!-- ParaView offers a file to its readers in order of name, and "CityGML Reader" takes any XML,
         so this name must sort before that one. Scripts and menus go by the label. -->
    <SourceProxy name="AdaptiveSplineReader" label="Hierarchical Spline Reader"
                 class="vtkSplineSeriesReader" si_class="vtkSIMetaReaderProxy"
                 file_name_method="SetFileName">
      <Documentation short_help="Read splines from G+Smo's XML files."
                     long_help="Read B-splines, NURBS and hierarchical splines from G+Smo's XML files.">
        Reads a spline geometry and the fields on it, from one file or a series of them. Fields
        become point arrays. The cell arrays Patch, Level and ElementId name each cell's element.
        Spline Level Set and Spline Wireframe work on the splines themselves.
      </Documentation>

      <StringVectorProperty name="FileNameInfo" command="GetCurrentFileName" information_only="1">
        <SimpleStringInformationHelper />
      </StringVectorProperty>
      <StringVectorProperty name="FileName" command="AddFileName" clean_command="RemoveAllFileNames"
                            information_property="FileNameInfo" repeat_command="1"
                            number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files" />
        <Documentation>An .xml or .xml.gz file, a list of them with one for each time step, or an
        .xml.series file that gives their times.</Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper />
        <Documentation>The times of the steps.</Documentation>
      </DoubleVectorProperty>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="AdaptiveSplineReaderCore" />
        <ExposedProperties>
          <Property name="ExtraFiles" />
          <Property name="GeometryInfo" />
          <Property name="Geometry" />
          <Property name="MeshType" />
          <Property name="Subdivisions" />
          <Property name="Accuracy" />
          <Property name="CellBudget" />
          <Property name="PointArrayInfo" />
          <Property name="PointArrayStatus" />
          <Property name="FindInterfaces" />
          <Property name="SeamTolerance" />
          <Property name="SplitJumps" />
        </ExposedProperties>
      </SubProxy>

      <Hints>
        <ReaderFactory extensions="xml xml.gz xml.series XML XML.GZ XML.gz"
                       file_description="G+Smo Splines" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
