<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="170,170,170,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="1.6"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontFamily="Noto Sans CJK SC" fontSize="7" fontWeight="50" textColor="90,90,90,255">
        <text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="6" dist="0.8" offsetType="1" priority="1"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
