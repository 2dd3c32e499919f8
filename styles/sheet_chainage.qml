<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="25,25,25,255"/>
          <prop k="line_width" v="0.25"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name"
                  fontFamily="Noto Sans CJK SC" fontSize="6.5" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="1" quadOffset="7" priority="6" geometryGeneratorEnabled="1"
                 geometryGenerator="end_point($geometry)" geometryGeneratorType="PointGeometry"/>
      <rendering drawLabels="1" obstacle="0"/>
    </settings>
  </labeling>
</qgis>
