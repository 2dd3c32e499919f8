<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="quantity">
    <categories>
      <category value="touch" symbol="0" label="Touch voltage" render="true"/>
      <category value="step" symbol="1" label="Step voltage" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="35,35,35,110"/>
          <prop k="style" v="b_diagonal"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="213,94,0,255"/>
          <prop k="style" v="f_diagonal"/>
          <prop k="outline_color" v="213,94,0,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
