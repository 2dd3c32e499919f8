<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="213,94,0,150"/>
          <prop k="style" v="b_diagonal"/>
          <prop k="outline_color" v="213,94,0,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
