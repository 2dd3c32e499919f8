<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="verdict" symbollevels="1">
    <categories>
      <category value="fail" symbol="0" label="Fail" render="true"/>
      <category value="unchecked" symbol="1" label="Unchecked" render="true"/>
      <category value="caution" symbol="2" label="Caution" render="true"/>
      <category value="pass" symbol="3" label="Pass" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker" pass="3">
          <prop k="name" v="triangle"/>
          <prop k="color" v="213,94,0,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4.2"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="SimpleMarker" pass="2">
          <prop k="name" v="diamond"/>
          <prop k="color" v="240,228,66,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4"/>
        </layer>
      </symbol>
      <symbol name="2" type="marker">
        <layer class="SimpleMarker" pass="1">
          <prop k="name" v="square"/>
          <prop k="color" v="86,180,233,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="3"/>
        </layer>
      </symbol>
      <symbol name="3" type="marker">
        <layer class="SimpleMarker" pass="0">
          <prop k="name" v="circle"/>
          <prop k="color" v="0,114,178,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="2.6"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="concat(name, '\n' || round(scaled_v, 1) || ' V')" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="8" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="6" dist="1.2" offsetType="1" priority="8"/>
      <dd_properties>
        <Option type="Map">
          <Option name="properties" type="Map">
            <Option name="Priority" type="Map">
              <Option name="active" type="bool" value="true"/>
              <Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="if(verdict = 'pass', 6, 10)"/>
            </Option>
          </Option>
          <Option name="type" type="QString" value="collection"/>
        </Option>
      </dd_properties>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
