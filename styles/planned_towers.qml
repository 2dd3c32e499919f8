<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="source">
    <categories>
      <category value="listed" symbol="0" label="Tower of another line" render="true"/>
      <category value="assumed" symbol="1" label="Assumed tower" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="square"/>
          <prop k="color" v="35,35,35,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="1.1"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="255,255,255,255"/>
          <prop k="outline_color" v="0,70,140,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="1.3"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
