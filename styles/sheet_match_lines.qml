<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,80,140,255"/>
          <prop k="line_width" v="0.45"/>
          <prop k="line_style" v="dash dot"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name"
                  fontFamily="Noto Sans CJK SC" fontSize="7.5" fontWeight="50" textColor="0,80,140,255">
        <text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="2" placementFlags="6" dist="0.8" priority="9" lineAnchorPercent="0.8" lineAnchorType="0"/>
      <rendering drawLabels="1" obstacle="0"/>
    </settings>
  </labeling>
</qgis>
