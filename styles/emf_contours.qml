<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="is_limit">
    <categories>
      <category value="1" symbol="0" label="Contour at a limit" render="true"/>
      <category value="0" symbol="1" label="Contour" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="20,20,20,255"/>
          <prop k="line_width" v="0.45"/>
          <prop k="line_style" v="solid"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="40,40,40,150"/>
          <prop k="line_width" v="0.15"/>
          <prop k="line_style" v="solid"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(is_limit, level || ' ' || unit, level)" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="7" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.6" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="2" placementFlags="9" priority="4" lineAnchorType="0"/>
      <rendering drawLabels="1" obstacle="0" minFeatureSize="60"/>
      <dd_properties>
        <Option type="Map">
          <Option name="type" type="QString" value="collection"/>
          <Option name="properties" type="Map">
            <!-- Contours run side by side, so each has its label at another share of its length. -->
            <Option name="LineAnchorPercent" type="Map">
              <Option name="active" type="bool" value="true"/>
              <Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.06 + ($id * 0.618) % 0.88"/>
            </Option>
          </Option>
        </Option>
      </dd_properties>
    </settings>
  </labeling>
</qgis>
