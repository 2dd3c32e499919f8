<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="if(length(role) &gt; 1, 'Pn', role)">
    <categories>
      <category value="G" symbol="0" label="Centre G" render="true"/>
      <category value="C" symbol="1" label="Current electrode C" render="true"/>
      <category value="P" symbol="2" label="Potential electrode P" render="true"/>
      <category value="Pn" symbol="3" label="Check or traverse point" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="35,35,35,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="1.8"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="triangle"/>
          <prop k="color" v="213,94,0,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4.2"/>
        </layer>
      </symbol>
      <symbol name="2" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="0,114,178,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="3.2"/>
        </layer>
      </symbol>
      <symbol name="3" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="255,255,255,255"/>
          <prop k="outline_color" v="0,114,178,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="2"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="rule-based">
    <rules>
      <rule filter="length(role) = 1">
        <settings>
          <text-style fieldName="if(role = 'G' and aggregate(@layer, 'count_distinct', site) &gt; 1, 'G ' || site, role)" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="10" fontWeight="75" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="6" dist="1.2" offsetType="1" priority="9"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
      <rule filter="length(role) &gt; 1">
        <settings>
          <text-style fieldName="role" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="7" fontWeight="50" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="0" dist="1.5" priority="4"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
    </rules>
  </labeling>
</qgis>
