<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="verdict">
    <categories>
      <category value="fail" symbol="0" label="Fail" render="true"/>
      <category value="unchecked" symbol="1" label="Unchecked" render="true"/>
      <category value="caution" symbol="2" label="Caution" render="true"/>
      <category value="pass" symbol="3" label="Pass" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="0.7"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="90,90,90,255"/>
          <prop k="line_width" v="0.4"/>
          <prop k="line_style" v="dot"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="86,180,233,255"/>
          <prop k="line_width" v="0.6"/>
          <prop k="line_style" v="dash dot"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="3" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,114,178,255"/>
          <prop k="line_width" v="0.4"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="site || ': a ≤ ' || max_spacing_m || ' m'" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="2" placementFlags="14" dist="2.5" priority="7" lineAnchorPercent="0.2"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
