<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="0,114,178,14"/>
          <prop k="outline_color" v="0,80,140,255"/>
          <prop k="outline_width" v="0.3"/>
          <prop k="joinstyle" v="miter"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name"
                  fontFamily="Noto Sans CJK SC" fontSize="12" fontWeight="75" textColor="0,80,140,255">
        <text-buffer bufferDraw="1" bufferSize="1" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="1" quadOffset="4" priority="10" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry"
                 geometryGenerator="centroid(collect_geometries(point_n($geometry, 3), point_n($geometry, 4), centroid($geometry)))"/>
      <rendering drawLabels="1" obstacle="0" displayAll="1"/>
    </settings>
  </labeling>
</qgis>
