<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="140,110,80,50"/>
          <prop k="outline_color" v="140,110,80,255"/>
          <prop k="outline_width" v="0.15"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
