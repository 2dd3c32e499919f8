<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules key="all">
      <rule key="0" symbol="0" label="Direction finders"
            filter="regexp_match(&quot;type&quot;, '^(sw_df|vhf_df)')"/>
      <rule key="1" symbol="1" label="Receiving and relay stations"
            filter="regexp_match(&quot;type&quot;, '^(sw_receiver|am_|tv_relay|fm_relay|seismic_relay|mobile_base)')"/>
      <rule key="2" symbol="2" label="Navigation and radar"
            filter="regexp_match(&quot;type&quot;, '^(air_comm|radar|ndb|vor|dme|loran_)')"/>
      <rule key="3" symbol="3" label="Other stations"
            filter="ELSE"/>
    </rules>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="star"/>
          <prop k="color" v="204,121,167,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="4.6"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="pentagon"/>
          <prop k="color" v="0,158,115,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="3.2"/>
        </layer>
      </symbol>
      <symbol name="2" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="hexagon"/>
          <prop k="color" v="230,159,0,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="3.2"/>
        </layer>
      </symbol>
      <symbol name="3" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="255,255,255,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="2.6"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="6" dist="1" offsetType="1" priority="7"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
