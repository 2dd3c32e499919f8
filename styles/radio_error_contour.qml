<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="20,20,20,255"/>
          <prop k="line_width" v="0.3"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="contour_deg || '°'" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" priority="5"/>
      <rendering drawLabels="1" obstacle="0" labelPerPart="1" minFeatureSize="60"/>
    </settings>
  </labeling>
</qgis>
