<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="is_index">
    <categories>
      <category value="1" symbol="0" label="Index contour (m)" render="true"/>
      <category value="0" symbol="1" label="Ground contour (m)" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="165,130,90,200"/>
          <prop k="line_width" v="0.22"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="175,145,110,150"/>
          <prop k="line_width" v="0.1"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="height_m"
                  fontFamily="Noto Sans CJK SC" fontSize="5.5" fontWeight="50" textColor="140,105,65,255">
        <text-buffer bufferDraw="1" bufferSize="0.4" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="2" placementFlags="9" priority="0"/>
      <rendering drawLabels="1" obstacle="0" minFeatureSize="70"/>
    </settings>
  </labeling>
</qgis>
