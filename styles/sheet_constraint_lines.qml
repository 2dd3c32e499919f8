<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="204,121,167,255"/>
          <prop k="line_width" v="0.45"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontFamily="Noto Sans CJK SC" fontSize="7" fontWeight="50" textColor="110,40,95,255">
        <text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="0" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="3" maxCurvedCharAngleIn="12" maxCurvedCharAngleOut="-12" placementFlags="14" dist="2.5" priority="1" lineAnchorPercent="0.1" lineAnchorClipping="0"/>
      <rendering drawLabels="1" obstacle="1" mergeLines="1"/>
    </settings>
  </labeling>
</qgis>
