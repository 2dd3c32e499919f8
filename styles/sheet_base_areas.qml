<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="238,238,238,255"/>
          <prop k="outline_color" v="190,190,190,255"/>
          <prop k="outline_width" v="0.15"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
