<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="circle"/>
          <prop k="color" v="190,190,190,255"/>
          <prop k="outline_color" v="150,150,150,255"/>
          <prop k="outline_width" v="0.2"/>
          <prop k="size" v="1"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
