<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="70,70,70,255"/>
          <prop k="line_width" v="0.2"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="lastvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@0@1" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="color" v="70,70,70,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontFamily="Noto Sans CJK SC" fontSize="8" fontWeight="50" textColor="50,50,50,255">
        <text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="0" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="2" placementFlags="14" dist="0.6" priority="5" lineAnchorPercent="0.7" overrunDistance="15"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
