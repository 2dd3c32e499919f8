<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="verdict">
    <categories>
      <category value="pass" symbol="0" label="A station here passes" render="true"/>
      <category value="pass_by_calc" symbol="1" label="It passes by calculation" render="true"/>
      <category value="unchecked" symbol="2" label="Far enough, but unchecked" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="0,114,178,50"/>
          <prop k="style" v="solid"/>
          <prop k="outline_color" v="0,114,178,255"/>
          <prop k="outline_width" v="0.25"/>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="86,180,233,255"/>
          <prop k="style" v="b_diagonal"/>
          <prop k="outline_color" v="86,180,233,255"/>
          <prop k="outline_width" v="0.25"/>
        </layer>
      </symbol>
      <symbol name="2" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="240,228,66,70"/>
          <prop k="style" v="solid"/>
          <prop k="outline_color" v="150,140,20,255"/>
          <prop k="outline_width" v="0.25"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
