<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="kind">
    <categories>
      <category value="line" symbol="0" label="Under a line" render="true"/>
      <category value="fence" symbol="1" label="Outside the fence" render="true"/>
      <category value="attenuation" symbol="2" label="Attenuation transect" render="true"/>
      <category value="building" symbol="3" label="In a building" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="0,114,178,255"/>
          <prop k="outline_color" v="255,255,255,255"/>
          <prop k="outline_width" v="0.1"/>
          <prop k="size" v="1.5"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="square"/>
          <prop k="color" v="0,158,115,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.1"/>
          <prop k="size" v="1.6"/>
        </layer>
      </symbol>
      <symbol name="2" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="diamond"/>
          <prop k="color" v="230,159,0,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.1"/>
          <prop k="size" v="1.8"/>
        </layer>
      </symbol>
      <symbol name="3" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="triangle"/>
          <prop k="color" v="204,121,167,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.1"/>
          <prop k="size" v="1.8"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(@map_scale &lt; 600 OR regexp_match(point, '-0*1$|^F[0-9]+-.*[05]$'), point, NULL)" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="7" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.6" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="6" dist="0.6" offsetType="1" priority="4"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
