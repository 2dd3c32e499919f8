<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules key="root">
      <rule key="tower" symbol="0" label="Tower" scalemaxdenom="120000"/>
    </rules>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="square"/>
          <prop k="color" v="255,255,255,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="1.4"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(room_m * 1000 / @map_scale >= 17, name, NULL)" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="6.5" fontWeight="50" textColor="70,70,70,255">
        <text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="6" dist="0.8" offsetType="1" priority="1"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
